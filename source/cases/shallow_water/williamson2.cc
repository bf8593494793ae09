#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "cases/support/solid_body_flow.h"

namespace bora::internal
{
namespace
{
/// Steady geostrophic flow (Williamson et al. 1992, case 2). Any drift from it is numerical error.
class Williamson2 : public Case, public ShallowWaterProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Williamson2");
    section.add("Tilt", tilt, Range{-180, 180},
                "The flow and the planet are tilted against the mesh by this angle, in degrees.");
    section.add("Wind speed", speed, any_number, "The wind has this speed on the flow's equator, in m/s.");
  }

  Settings defaults() const override { return sphere_defaults(4, "2880 s", "5 days", "1 day"); }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    constexpr double equatorial_geopotential = 29400;
    const SolidBodyFlow flow(speed, tilt);
    return {equatorial_geopotential / planet.gravity - flow.surface_drop(place, planet), flow.wind(place)};
  }

  bool has_exact_solution() const override { return true; }

  double coriolis(const Place &place) const override
  {
    return 2 * planet.rotation_rate * SolidBodyFlow(speed, tilt).sine_of_latitude(place);
  }

private:
  double tilt = 90 - 0.05 / radians_per_degree;
  double speed = twelve_day_speed;
  Planet planet;
};

const RegisterCase<Williamson2> registration("williamson2",
                                             "Steady geostrophic flow, with an exact solution");
} // namespace
} // namespace bora::internal
