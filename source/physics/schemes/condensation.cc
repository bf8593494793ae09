#include <bora/physics/column_physics.h>

#include "physics/schemes/simple_physics.h"

namespace bora::internal
{
namespace
{
/// Vapour in excess of saturation condenses and reaches the ground at once (Reed and Jablonowski 2012).
class Condensation : public ColumnPhysics
{
public:
  std::vector<std::string> tracers() const override { return {"vapour"}; }
  bool is_moist() const override { return true; }

  void advance(const Column &column, double /*step*/, ColumnState &state) const override
  {
    using namespace simple_physics;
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
};

const RegisterPlugin<Condensation> registration("condensation");
} // namespace
} // namespace bora::internal
