#include "geometry/sphere_layouts.h"

#include "geometry/block_layout.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
Chart longitude_latitude_chart(const Patch &part)
{
  return Chart::longitude_latitude(2 * pi * part.x0, 2 * pi * part.x1, pi * (part.y0 - 0.5),
                                   pi * (part.y1 - 0.5));
}
} // namespace

MeshLayout longitude_latitude(int nx, int ny)
{
  const int levels = coarsen(nx, ny, 3, 2);
  return from_blocks({{nx, ny,
                       [nx](int i, int j) {
                         return VertexName{i % nx, j, 0};
                       },
                       longitude_latitude_chart}},
                     levels);
}

MeshLayout reduced(int nx, int ny)
{
  std::vector<Block> rows;
  for (int row = 0; row < ny; ++row) {
    const double widest = std::clamp(0., pi * row / ny - pi / 2, pi * (row + 1) / ny - pi / 2);
    // The wind's components turn with the longitude, however short the parallel. So polar cells span at most
    // 45°, and narrow in step with the others; else the order of convergence is lost.
    const double share = std::max(std::cos(widest), 1. / 3);
    const int count = std::max(std::min(nx, 8), static_cast<int>(std::ceil(nx * share - 1e-9)));
    rows.push_back(
        {count, 1,
         [=](int i, int j) {
           return VertexName{i % count, j, row};
         },
         [=](const Patch &part) {
           return longitude_latitude_chart({part.x0, part.x1, (row + part.y0) / ny, (row + part.y1) / ny});
         }});
  }
  return from_blocks(rows, 0);
}

MeshLayout cubed_sphere(int n)
{
  int same = n;
  const int levels = coarsen(n, same, 1, 1);
  // Each panel's centre and two directions. These orientations let deal.II number the edges consistently.
  constexpr Vector3 x{1, 0, 0};
  constexpr Vector3 y{0, 1, 0};
  constexpr Vector3 z{0, 0, 1};
  const std::array<std::array<Vector3, 3>, 6> panels = {
      {{x, y, z}, {y, z, x}, {z, x, y}, {-1. * x, z, y}, {-1. * y, x, z}, {-1. * z, y, x}}};
  std::vector<Block> blocks;
  for (const std::array<Vector3, 3> &panel : panels) {
    const auto on_panel = [panel](double a, double b) { return panel[0] + a * panel[1] + b * panel[2]; };
    const auto vertex = [=](int i, int j) {
      const Vector3 lattice = 1. * n * on_panel(2. * i / n - 1, 2. * j / n - 1);
      const auto whole = [](double value) { return static_cast<int>(std::lround(value)); };
      return VertexName{whole(lattice.x), whole(lattice.y), whole(lattice.z)};
    };
    const auto chart = [=](const Patch &part) {
      const auto angle = [](double share) { return pi / 2 * (share - 0.5); };
      // The frame is true east and north, except on the two polar panels.
      return Chart::equiangular(panel, {angle(part.x0), angle(part.y0)}, {angle(part.x1), angle(part.y1)},
                                panel[0].z == 0 ? z : x);
    };
    blocks.push_back({n, n, vertex, chart});
  }
  return from_blocks(blocks, levels);
}
} // namespace bora::internal
