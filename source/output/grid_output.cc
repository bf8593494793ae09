#include "output/grid_output.h"

#include <bora/numerics/place.h>

namespace bora::internal
{
namespace
{
constexpr unsigned points_per_block = 1U << 16U;
}

GridOutput::GridOutput(const Space &space, const std::filesystem::path &path, FieldLayout layout,
                       const std::vector<Product> &products,
                       const std::function<double(const Vector3 &)> &ground,
                       std::optional<double> resume_time)
    : space(space), grid(layout.grid)
{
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
        heights[column] = ground(point(column, row));
      file->write("orography", row, std::move(heights));
    }
  });
}

Vector3 GridOutput::point(unsigned column, unsigned row) const
{
  const double x = grid.columns.centre(column);
  const double y = grid.rows.centre(row);
  return grid.on_sphere ? Place{x * radians_per_degree, y * radians_per_degree}.up() : Vector3{x, y, 0};
}

void GridOutput::locate()
{
  located_partition = space.mesh().partition();
  blocks.clear();
  const SiteFinder finder(space);
  Box own = Box::empty();
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const Box box = space.chart(cell).point_box();
    own.include(box.lower);
    own.include(box.upper);
  }
  const auto may_be_own = [&](unsigned row) {
    const auto height = [&](const Vector3 &at) { return grid.on_sphere ? at.z : at.y; };
    return height(own.lower) <= height(point(0, row)) && height(point(0, row)) <= height(own.upper);
  };
  const unsigned n_columns = grid.columns.size;
  const unsigned rows_per_block = std::max(1U, points_per_block / n_columns);
  for (unsigned first_row = 0; first_row < grid.rows.size; first_row += rows_per_block) {
    Block block{first_row, std::min(rows_per_block, grid.rows.size - first_row), {}, {}};
    std::vector<std::pair<Site, unsigned>> found;
    for (unsigned row = 0; row < block.n_rows; ++row)
      for (unsigned column = 0; may_be_own(first_row + row) && column < n_columns; ++column)
        if (const std::optional<Site> site = finder.find(point(column, first_row + row)))
          found.emplace_back(*site, row * n_columns + column);
    std::stable_sort(found.begin(), found.end(),
                     [](const auto &a, const auto &b) { return a.first.cell < b.first.cell; });
    for (const auto &[site, index] : found) {
      block.sites.push_back(site);
      block.indices.push_back(index);
    }
    blocks.push_back(std::move(block));
  }
}

void GridOutput::write(double time, const std::vector<Product> &products)
{
  if (located_partition != space.mesh().partition())
    locate();
  for (const Block &block : blocks)
    write_block(block, products);
  space.communicator().on_root([&] { file->commit(time); });
}

void GridOutput::write_block(const Block &block, const std::vector<Product> &products)
{
  // A message lists the points' indices, then each product's values, then the degrees.
  std::map<int, std::vector<double>> outgoing;
  if (!block.sites.empty()) {
    std::vector<double> &message = outgoing[0];
    message.assign(block.indices.begin(), block.indices.end());
    for (const std::vector<double> &values : values_at(fields_of(products), block.sites))
      message.insert(message.end(), values.begin(), values.end());
    for (const Site &site : block.sites)
      message.push_back(space.degree(site.cell));
  }
  const std::map<int, std::vector<double>> incoming = space.communicator().send_to_some(outgoing);

  space.communicator().on_root([&] {
    for (std::size_t f = 0; f <= products.size(); ++f) {
      std::vector<double> rows(std::size_t{block.n_rows} * grid.columns.size, std::nan(""));
      for (const auto &[rank, message] : incoming) {
        const std::size_t count = message.size() / (products.size() + 2);
        for (std::size_t i = 0; i < count; ++i)
          rows[static_cast<std::size_t>(message[i])] = message[(f + 1) * count + i];
      }
      file->write(f < products.size() ? products[f].name : "degree", block.first_row, std::move(rows));
    }
  });
}
} // namespace bora::internal
