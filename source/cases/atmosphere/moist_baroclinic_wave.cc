#include <bora/physics/water.h>

#include "cases/support/baroclinic_jets.h"
#include "cases/support/default_settings.h"
#include "cases/support/hydrostatics.h"
#include "cases/support/require_moisture.h"
#include "physics/schemes/terminator.h"

namespace bora::internal
{
namespace
{
/// The baroclinic wave over a warm sea, with rain and a toy chemistry (DCMIP 2016, test 1).
class MoistBaroclinicWave : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Moist baroclinic wave");
    trigger.declare_parameters(section);
    jets.declare_parameters(section);
    section.add("Humidity", greatest_humidity, Range{0, 0.1},
                "The air has this specific humidity at the ground on the equator.");
  }

  Settings defaults() const override
  {
    return sphere_defaults(
        8, "1 h", "15 days", "1 day",
        {{"Physics/Schemes", "kessler, surface-fluxes, mixing"}, {"Physics/Heat capacities", "dry"}});
  }

  void initialize(const CaseContext &context) override
  {
    require_moisture(context, "moist-baroclinic-wave", "vapour", "kessler");
    planet = context.planet;
  }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    AirValues values = background(location, z);
    values.wind.u += trigger.wind(location.place, z);
    return values;
  }

  AirValues background(const Location &location, double z) const override
  {
    // The dry jets' θ is this air's θρ.
    AirValues values = jets.air(planet, location.place.latitude, z);
    values.theta /= water::density_factor(vapour(location.place, values.exner), 0.);
    return values;
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double /*time*/) const override
  {
    if (name == "vapour")
      return vapour(location.place, jets.air(planet, location.place.latitude, z).exner);
    if (name == "cloud" || name == "rain")
      return 0;
    if (name != "Cl" && name != "Cl2")
      return {};
    constexpr double total = 4e-6;
    const double atoms = std::min(Chlorine::at(location.place).equilibrium(total), total);
    return name == "Cl" ? atoms : (total - atoms) / 2;
  }

  std::optional<double> surface_temperature(const Location &location) const override
  {
    const double s2 = std::pow(std::sin(location.place.latitude), 2);
    const double c = std::cos(location.place.latitude);
    return (288 + 2.759186 * (10. / 63 - 2 * s2 * s2 * s2 * (c * c + 1. / 3)) +
            76.48581 * (1.6 * c * c * c * (s2 + 2. / 3) - pi / 4)) /
           (1 + 0.608 * 0.021 * tropical_weight(location.place));
  }

  bool fits_box() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

private:
  static double tropical_weight(const Place &place)
  {
    return std::exp(-std::pow(place.latitude / (40 * radians_per_degree), 4));
  }

  double vapour(const Place &place, double exner) const
  {
    const double pressure = pressure_at(exner);
    if (pressure <= 1e4)
      return 1e-12;
    const double humidity = greatest_humidity * tropical_weight(place) *
                            std::exp(-std::pow((pressure - air::surface_pressure) / 34000, 2));
    return humidity / (1 - humidity);
  }

  BaroclinicJets jets;
  WaveTrigger trigger;
  double greatest_humidity = 0.018;
  Planet planet;
};

const RegisterCase<MoistBaroclinicWave> registration("moist-baroclinic-wave",
                                                     "Cyclones with rain along their fronts (3D sphere)");
} // namespace
} // namespace bora::internal
