#include "output/grid_output.h"

namespace bora::internal
{
GridOutput::GridOutput(const Space &space, const std::filesystem::path &path, FieldLayout layout,
                       const std::vector<Product> &products,
                       const std::function<double(const Vector3 &)> &ground,
                       std::optional<double> resume_time)
    : space(space), sampler(space, layout.grid, products.size() + 1)
{
  const OutputGrid grid = layout.grid;
  for (const Product &product : products)
    layout.variables.push_back({product.name, product.units, product.long_name, product.standard_name});
  layout.variables.push_back({"degree", "1", "polynomial degree of the pressure"});
  layout.static_variables = {{"orography", "m", "height of the ground", "surface_altitude"}};
  space.communicator().on_root([&] {
    file.emplace(path, std::move(layout), resume_time);
    for (unsigned row = 0; file->needs_static_variables() && row < (grid.on_sphere ? grid.rows.size : 1);
         ++row) {
      std::vector<double> heights(grid.columns.size);
      for (unsigned column = 0; column < grid.columns.size; ++column)
        heights[column] = ground(sampler.point(column, row));
      file->write("orography", row, std::move(heights));
    }
  });
}

void GridOutput::write(double time, const std::vector<Product> &products)
{
  sampler.gather(
      [&](const std::vector<Site> &sites, std::vector<double> &layers) {
        for (const std::vector<double> &values : values_at(fields_of(products), sites))
          layers.insert(layers.end(), values.begin(), values.end());
        for (const Site &site : sites)
          layers.push_back(space.degree(site.cell));
      },
      [&](const GridSampler::Rows &rows) {
        for (std::size_t f = 0; f <= products.size(); ++f)
          file->write(f < products.size() ? products[f].name : "degree", rows.first_row, rows.layers(f));
      });
  space.communicator().on_root([&] { file->commit(time); });
}
} // namespace bora::internal
