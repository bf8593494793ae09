// A field with memory: a bucket of soil water under each column, which rain fills and the air dries.
#include <bora/physics/block_physics.h>

#include <algorithm>

namespace
{
class SoilBucket : public bora::BlockPhysics
{
  static constexpr double capacity = 150;                           // kg/m²
  static constexpr double drying_time = 50 * bora::seconds_per_day; // A full bucket loses 3 mm a day.

  void declare_fields(bora::FieldRegistry &fields) const override
  {
    bora::FieldSpec bucket{"soil_water", "kg m-2", "water in the soil", "mass_content_of_water_in_soil"};
    bucket.bounds = {0, capacity};
    bucket.initial = [](const bora::Location &, double) { return capacity / 2; };
    fields.declare(bucket);
    fields.require("vapour");
  }

  void advance(bora::ColumnBlock &block, double step) const override
  {
    const bora::BlockView<double> water = block.write("soil_water");
    const bora::BlockView<double> vapour = block.write("vapour");
    for (int i = 0; i < block.n_columns; ++i) {
      const double lost = water[i] * step / (step + drying_time);
      water[i] = std::clamp(water[i] - lost + block.precipitation[i], 0., capacity); // The rest runs off.
      vapour(0, i) += block.land_fraction[i] * lost / block.mass(0, i);
      block.evaporation[i] += block.land_fraction[i] * lost;
    }
  }
};

const bora::RegisterPlugin<SoilBucket> registration("soil-bucket");
} // namespace
