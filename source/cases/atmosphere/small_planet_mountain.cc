#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "numerics/great_circle.h"

namespace bora::internal
{
namespace
{
/// Waves behind a rippled mountain in isothermal air, on a small planet (DCMIP 2012, test 2-1).
class SmallPlanetMountain : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Small-planet mountain");
    section.add("Mountain height", height, any_number, "The summit is this high, in m.");
    section.add("Half-width", half_width, positive, "The crests fall to 1/e at this distance, in m.");
    section.add("Wavelength", wavelength, positive, "The crests are this far apart, in m.");
    section.add("Wind speed", speed, any_number, "The wind has this speed on the equator, in m/s.");
    section.add("Temperature", temperature, positive, "The air has this temperature, in K.");
  }

  Settings defaults() const override
  {
    return sphere_defaults(
        8, "30 s", "1 h", "10 min",
        column_defaults({30000, 8, 3, 3, "isothermal", 300},
                        small_planet_defaults(500, {{"Atmosphere/Sponge/Top depth", "10000"},
                                                    {"Atmosphere/Sponge/Rate", "0.04"},
                                                    {"Output/Heights", "500, 1000, 2000, 3000, 4000, 5000, "
                                                                       "6000, 8000, 10000, 12000, 15000"}})));
  }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    const double latitude = location.place.latitude;
    const double potential = planet.gravity * z + speed * (speed / 2 + planet.radius * planet.rotation_rate) *
                                                      std::pow(std::sin(latitude), 2);
    const double exner = std::exp(-potential / (air::cp * temperature));
    return {exner, temperature / exner, {speed * std::cos(latitude), 0}};
  }

  double orography(const Location &location) const override
  {
    const double r = planet.radius * angle_between(location.place, {pi / 4, 0});
    return height * std::exp(-std::pow(r / half_width, 2)) * std::pow(std::cos(pi * r / wavelength), 2);
  }

  bool fits_box() const override { return false; }
  bool has_exact_solution() const override { return height == 0; }
  bool starts_hydrostatic() const override { return true; }

private:
  double height = 250;
  double half_width = 5000;
  double wavelength = 4000;
  double speed = 20;
  double temperature = 300;
  Planet planet;
};

const RegisterCase<SmallPlanetMountain>
    registration("small-planet-mountain", "Non-hydrostatic waves behind a rippled mountain (3D sphere)");
} // namespace
} // namespace bora::internal
