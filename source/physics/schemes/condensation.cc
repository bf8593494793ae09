#include <bora/physics/column_physics.h>
#include <bora/physics/condensing.h>

#include "physics/schemes/simple_physics.h"

namespace bora::internal
{
namespace
{
/// Vapour in excess of saturation condenses and reaches the ground at once (Reed and Jablonowski 2012).
class Condensation : public ColumnPhysics, public Condensing
{
public:
  std::vector<std::string> tracers() const override { return {"vapour"}; }
  bool is_moist() const override { return true; }
  water::SaturationLaw saturation() const override { return simple_physics::saturation; }
  bool evaporates_cloud() const override { return false; }

  void advance(const Column &column, double /*step*/, ColumnState &state) const override
  {
    using simple_physics::mixing_ratio, simple_physics::specific_humidity;
    Profile &vapour = state.tracer("vapour");
    for (int k = 0; k < column.size(); ++k) {
      const double temperature = state.theta[k] * column.exner[k];
      const double humidity = specific_humidity(vapour[k]);
      const double saturated = saturation_humidity(temperature, column.pressure[k]);
      if (humidity <= saturated)
        continue;
      // A humidity counts the vapour in each kg of moist air, not of dry air.
      const double warming = column.latent_warming(temperature, vapour[k], 0) *
                             (column.has_moist_heat_capacities ? 1 + vapour[k] : 1);
      const double slope =
          water::constant_latent_heat * saturated / (water::gas_constant * temperature * temperature);
      const double condensed = (humidity - saturated) / (1 + warming * slope);
      const double left = mixing_ratio(humidity - condensed);
      state.theta[k] += warming * condensed / column.exner[k];
      state.precipitation += column.mass(k) * (vapour[k] - left);
      vapour[k] = left;
    }
  }

private:
  /// With its constant latent heat, the scheme's own formula would let air at 200 K reach 140 %.
  static double saturation_humidity(double temperature, double pressure)
  {
    constexpr double most = 1.02;
    const double own = simple_physics::saturation_humidity(temperature, pressure);
    return temperature > 273 ? own
                             : std::min(own, most * water::saturation_mixing_ratio(temperature, pressure));
  }
};

const RegisterPlugin<Condensation> registration("condensation");
} // namespace
} // namespace bora::internal
