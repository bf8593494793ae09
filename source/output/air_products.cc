#include "output/air_products.h"

namespace bora::internal
{
std::vector<Product> air_products(const AirFields &air, int level)
{
  std::vector<Product> products;
  for (const AirField &field : air.table().all()) {
    const VolumeField &values = air[field.name];
    products.push_back(
        {field.name,
         field.units,
         field.long_name,
         field.standard_name,
         {air.space(), Kind::pressure, values.nodal(std::min(level, values.n_levels() - 1)), field.role()}});
  }
  VolumeField thickness(air.space(), 1);
  for (std::size_t c = 0; c < thickness.size(); ++c)
    thickness[c] = air.vertical().weights[level] * air.columns().stretch(c, level);
  products.push_back({"level.thickness", "m", "the level's share of the column", "", thickness.level(0)});
  return products;
}
} // namespace bora::internal
