#include "geometry/block_layout.h"

#include <map>

namespace bora::internal
{
MeshLayout from_blocks(const std::vector<Block> &blocks, int uniform_levels)
{
  MeshLayout layout;
  layout.uniform_levels = uniform_levels;
  std::map<VertexName, int> numbers;
  std::vector<std::array<int, 3>> places;
  for (int b = 0; b < static_cast<int>(blocks.size()); ++b)
    for (int j = 0; j < blocks[b].ny; ++j)
      for (int i = 0; i < blocks[b].nx; ++i) {
        std::array<int, 4> &cell = layout.coarse_cells.emplace_back();
        for (int v = 0; v < 4; ++v)
          cell[v] = numbers.emplace(blocks[b].vertex(i + v % 2, j + v / 2), numbers.size()).first->second;
        places.push_back({b, i, j});
      }
  layout.n_vertices = static_cast<int>(numbers.size());
  layout.chart = [blocks, places](int coarse_cell, const Patch &part) {
    const auto [b, i, j] = places[coarse_cell];
    const Block &block = blocks[b];
    return block.chart({(i + part.x0) / block.nx, (i + part.x1) / block.nx, (j + part.y0) / block.ny,
                        (j + part.y1) / block.ny});
  };
  return layout;
}

int coarsen(int &nx, int &ny, int min_nx, int min_ny)
{
  int levels = 0;
  for (; nx % 2 == 0 && ny % 2 == 0 && nx >= 2 * min_nx && ny >= 2 * min_ny; ++levels) {
    nx /= 2;
    ny /= 2;
  }
  return levels;
}
} // namespace bora::internal
