#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A uniform wind over a bell-shaped mountain in mid-domain (Smith 1980).
class CircularMountain : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Circular mountain");
    section.add("Mountain height", height, any_number, "The summit is this high, in m.");
    section.add("Half-width", half_width, positive, "The mountain has this half-width, in m.");
    section.add("Wind speed", speed, any_number, "The uniform wind along x has this speed, in m/s.");
  }

  Settings defaults() const override
  {
    return box_defaults(
        {200000, 160000, "20, 16", "periodic", "100, 80, 45"}, "200 s", "20000 s", "5000 s",
        column_defaults({18000, 9, 3, 1, "isothermal", 250}, {{"Planet/Gravity", "9.81"},
                                                              {"Atmosphere/Sponge/Top depth", "10000"},
                                                              {"Atmosphere/Sponge/Side width", "40000"},
                                                              {"Atmosphere/Sponge/Rate", "0.01"}}));
  }

  void initialize(const CaseContext &context) override
  {
    reference = context.reference;
    summit = {{}, context.width / 2, context.length / 2};
  }

  AirValues state(const Location & /*location*/, double z, double /*time*/) const override
  {
    return {reference.exner(z), reference.theta(z), geostrophic_wind()};
  }

  double orography(const Location &location) const override
  {
    const double r = std::hypot(location.x - summit.x, location.y - summit.y) / half_width;
    return height / std::pow(1 + r * r, 1.5);
  }

  Wind geostrophic_wind() const override { return {speed, 0}; }
  bool fits_sphere() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

private:
  double height = 1;
  double half_width = 10000;
  double speed = 20;
  ReferenceAtmosphere reference;
  Location summit;
};

const RegisterCase<CircularMountain> registration("circular-mountain",
                                                  "Linear waves above a round mountain (3D box)");
} // namespace
} // namespace bora::internal
