#include <bora/physics/water.h>

#include "cases/support/default_settings.h"
#include "cases/support/hydrostatics.h"
#include "cases/support/require_moisture.h"

#include <map>

namespace bora::internal
{
namespace
{
/// The temperature, in K, at which the increasing function @p excess vanishes.
template <typename Function>
double temperature_of_zero(const Function &excess)
{
  double lower = 50;
  double upper = 350;
  for (int i = 0; i < 52; ++i) {
    const double middle = (lower + upper) / 2;
    (excess(middle) < 0 ? lower : upper) = middle;
  }
  return lower;
}

/// A thermal in saturated, neutral, cloudy air, uniform along y (Bryan and Fritsch 2002).
class MoistThermal : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Moist thermal");
    section.add("Amplitude", amplitude, Range{-50, 50},
                "The thermal's centre is as buoyant as dry air of 300 K with this anomaly, in K.");
    section.add("Centre height", centre_height, any_number,
                "The anomaly's centre is this high above the ground, in m.");
    section.add("Radius", radius, positive, "The anomaly has this radius, in m.");
    section.add("Equivalent theta", equivalent_theta, Range{250, 400},
                "The undisturbed air has this wet equivalent potential temperature, in K.");
    section.add("Total water", total_water, Range{0, 0.1},
                "Vapour and cloud together have this mixing ratio.");
  }

  Settings defaults() const override
  {
    return box_defaults(
        {20000, 500, "40, 1", "walls", "400, 1, 200"}, "4 s", "1000 s", "100 s",
        column_defaults({10000, 20, 4, 1, "constant-N", 290},
                        {{"Planet/Gravity", "9.81"}, {"Physics/Schemes", "saturation-adjustment"}}));
  }

  void initialize(const CaseContext &context) override
  {
    require_moisture(context, "moist-thermal", "cloud", "saturation-adjustment");
    centre = context.width / 2;
    const HydrostaticColumn column{context.planet.gravity, [this](double /*z*/, double exner) {
                                     return density_theta(neutral_air(exner));
                                   }};
    exner_profile = column.tabulate(context.height, 50);
    neutral_levels.clear();
  }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    return at_rest(air_at(location, z));
  }

  AirValues background(const Location & /*location*/, double z) const override
  {
    return at_rest(neutral_air_at(z));
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double /*time*/) const override
  {
    if (name == "vapour")
      return air_at(location, z).vapour;
    if (name == "cloud")
      return total_water - air_at(location, z).vapour;
    return name == "rain" ? std::optional(0.) : std::nullopt;
  }

  bool fits_sphere() const override { return false; }

private:
  struct Air
  {
    double exner, temperature, vapour;
  };

  static AirValues at_rest(const Air &air) { return {air.exner, air.temperature / air.exner, {}}; }

  /// Saturated, if there is water enough.
  Air moist_air(double exner, double temperature) const
  {
    return {exner, temperature,
            std::min(water::saturation_mixing_ratio(temperature, pressure_at(exner)), total_water)};
  }

  double density_theta(const Air &air) const
  {
    return air.temperature / air.exner * water::density_factor(air.vapour, total_water - air.vapour);
  }

  Air neutral_air(double exner) const
  {
    const double capacity = water::moist_cp(0., total_water);
    const double pressure = pressure_at(exner);
    const Air air =
        moist_air(exner, temperature_of_zero([&](double temperature) {
                    const double vapour = moist_air(exner, temperature).vapour;
                    const double dry_pressure = pressure / (1 + vapour / water::epsilon);
                    return temperature *
                               std::pow(dry_pressure / air::surface_pressure, -air::gas_constant / capacity) *
                               std::exp(water::latent_heat(temperature) * vapour / (capacity * temperature)) -
                           equivalent_theta;
                  }));
    if (air.vapour == total_water)
      throw InputError("The air of the case moist-thermal must be saturated. Raise Case/Moist thermal/Total "
                       "water, or lower Equivalent theta.");
    return air;
  }

  const Air &neutral_air_at(double z) const
  {
    const auto known = neutral_levels.find(z);
    return known != neutral_levels.end() ? known->second : neutral_levels[z] = neutral_air(exner_profile(z));
  }

  Air air_at(const Location &location, double z) const
  {
    const Air &around = neutral_air_at(z);
    const double r = std::hypot(location.x - centre, z - centre_height) / radius;
    if (r >= 1)
      return around;
    const double wanted = density_theta(around) * (1 + amplitude / 300 * (1 + std::cos(pi * r)) / 2);
    return moist_air(around.exner, temperature_of_zero([&](double temperature) {
                       return density_theta(moist_air(around.exner, temperature)) - wanted;
                     }));
  }

  double amplitude = 2;
  double centre_height = 2000;
  double radius = 2000;
  double equivalent_theta = 320;
  double total_water = 0.02;
  double centre = 0;
  CubicSpline exner_profile;
  mutable std::map<double, Air> neutral_levels; ///< The ground is flat, so all columns share their heights.
};

const RegisterCase<MoistThermal> registration("moist-thermal", "A thermal in cloudy air (3D box)");
} // namespace
} // namespace bora::internal
