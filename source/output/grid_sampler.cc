#include "output/grid_sampler.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr std::size_t values_per_block = 1U << 19U;
}

std::vector<double> GridSampler::Rows::layers(std::size_t first, std::size_t count) const
{
  return {values.data() + first * layer_size, values.data() + (first + count) * layer_size};
}

GridSampler::GridSampler(const Space &space, OutputGrid grid, std::size_t n_layers)
    : space(space), grid(std::move(grid)), n_layers(n_layers)
{
}

Vector3 GridSampler::point(unsigned column, unsigned row) const
{
  return space.domain().point_at(grid.columns.centre(column), grid.rows.centre(row));
}

void GridSampler::locate()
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
  const auto rows_per_block =
      static_cast<unsigned>(std::max<std::size_t>(1, values_per_block / (n_layers * n_columns)));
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

void GridSampler::gather(const Sample &sample, const std::function<void(Rows)> &take)
{
  if (located_partition != space.mesh().partition())
    locate();
  for (const Block &block : blocks) {
    // A message lists the points' indices, then the layers.
    std::map<int, std::vector<double>> outgoing;
    if (!block.sites.empty()) {
      outgoing[0].assign(block.indices.begin(), block.indices.end());
      sample(block.sites, outgoing[0]);
    }
    const std::map<int, std::vector<double>> incoming = space.communicator().send_to_some(outgoing);

    space.communicator().on_root([&] {
      Rows rows{block.first_row, std::size_t{block.n_rows} * grid.columns.size, {}};
      rows.values.assign(n_layers * rows.layer_size, std::nan(""));
      for (const auto &[rank, message] : incoming) {
        const std::size_t count = message.size() / (n_layers + 1);
        for (std::size_t layer = 0; layer < n_layers; ++layer)
          for (std::size_t i = 0; i < count; ++i)
            rows.values[layer * rows.layer_size + static_cast<std::size_t>(message[i])] =
                message[(layer + 1) * count + i];
      }
      take(std::move(rows));
    });
  }
}
} // namespace bora::internal
