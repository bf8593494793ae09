#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "cases/support/solid_body_flow.h"

namespace bora::internal
{
namespace
{
/// A solid-body rotation whose axis is fixed among the stars (Läuter et al. 2005, example 3).
class Laeuter : public Case, public ShallowWaterProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    cases.subsection("Laeuter").add(
        "Tilt", tilt, Range{-180, 180},
        "The flow's axis is tilted against the planet's by this angle, in degrees.");
  }

  Settings defaults() const override { return sphere_defaults(6, "1800 s", "5 days", "1 day"); }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  ShallowWaterValues state(const Place &place, double time) const override
  {
    constexpr double greatest_geopotential = 133681;
    const SolidBodyFlow flow(twelve_day_speed, tilt);
    const Place inertial{place.longitude + planet.rotation_rate * time, place.latitude};
    const double axial =
        twelve_day_speed * flow.sine_of_latitude(inertial) + planet_speed() * std::sin(place.latitude);
    const double depth = (greatest_geopotential - axial * axial / 2) / planet.gravity;
    return {depth + orography(place), flow.wind(inertial)};
  }

  bool has_exact_solution() const override { return true; }

  double orography(const Place &place) const override
  {
    return std::pow(planet_speed() * std::sin(place.latitude), 2) / (2 * planet.gravity);
  }

private:
  double planet_speed() const { return planet.radius * planet.rotation_rate; }

  double tilt = 45;
  Planet planet;
};

const RegisterCase<Laeuter> registration("laeuter", "Unsteady solid-body rotation, with an exact solution");
} // namespace
} // namespace bora::internal
