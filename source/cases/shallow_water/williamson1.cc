#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "cases/support/solid_body_flow.h"

namespace bora::internal
{
namespace
{
/// Transport by a solid-body rotation (Williamson et al. 1992, case 1).
class Williamson1 : public Case, public PrescribedWindProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    cases.subsection("Williamson1")
        .add("Tilt", tilt, Range{-180, 180},
             "The flow's axis is tilted against the planet's by this angle, in degrees. At 90 the flow "
             "crosses the poles.");
  }

  Settings defaults() const override
  {
    return sphere_defaults(8, "2 h", "12 days", "1 day", {{"Tracers/Names", "cosine_bell"}});
  }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  Wind wind(const Place &place, double /*time*/) const override { return flow().wind(place); }

  bool knows_origins(double /*time*/) const override { return true; }

  Place origin(const Place &place, double time) const override { return flow().origin(place, time, planet); }

private:
  /// Once around in 12 days, on any planet.
  SolidBodyFlow flow() const { return {twelve_day_speed * (planet.radius / earth::radius), tilt}; }

  double tilt = 90 - 0.05 / radians_per_degree;
  Planet planet;
};

const RegisterCase<Williamson1> registration("williamson1", "A cosine bell carried once around the sphere");
} // namespace
} // namespace bora::internal
