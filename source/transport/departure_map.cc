#include "transport/departure_map.h"

namespace bora::internal
{
namespace
{
struct Tables
{
  PointGrid chebyshev;
  CellTransform gauss_to_chebyshev;
  CellTransform to_powers;
  Array<Pack> rim_points;
};

const Tables &tables_for(int size)
{
  static const auto tables = table_by_size(2, max_size, [](int n) {
    const std::vector<double> points = chebyshev_points(n);
    return Tables{PointGrid(points), CellTransform(interpolation(n, points)),
                  CellTransform(points_to_powers(points)), padded(chebyshev_points(n + 2))};
  });
  return tables[size];
}

/// The polynomial along each face, at @p along.
template <int n>
std::array<Pack, n_faces> on_faces(const double *powers, const Pack &along)
{
  // The even and the odd powers across a direction, whose sum and difference give its two faces.
  std::array<Pack, 4> parts{0., 0., 0., 0.};
  for (int i = n - 1; i >= 0; --i) {
    std::array<double, 4> sums{};
    for (int j = 0; j < n; ++j) {
      sums[j % 2] += powers[i * n + j];
      sums[2 + j % 2] += powers[j * n + i];
    }
    for (int k = 0; k < 4; ++k)
      parts[k] = parts[k] * along + sums[k];
  }
  return {parts[0] - parts[1], parts[0] + parts[1], parts[2] - parts[3], parts[2] + parts[3]};
}
} // namespace

void DepartureMap::set(const Chart &chart, const CellPoints &displacements, int n)
{
  const Tables &tables = tables_for(n);
  size = n;
  n_rim_packs = static_cast<int>(tables.rim_points.size());
  for (int c = 0; c < 3; ++c)
    tables.gauss_to_chebyshev.apply(displacements.components[c].data(), powers.components[c]);
  for (int p = 0; p < tables.chebyshev.n_packs(); ++p)
    powers.set(p, powers.get(p) + chart.position<Pack>({tables.chebyshev.x[p], tables.chebyshev.y[p]}));
  corners = {powers.point(0), powers.point(n - 1), powers.point(n * (n - 1)), powers.point(n * n - 1)};
  for (CellValues &component : powers.components)
    tables.to_powers.apply(component.data(), component);

  with_size<2>(n, [&](auto constant) {
    constexpr int fixed = decltype(constant)::value;
    for (int p = 0; p < n_rim_packs; ++p) {
      const auto x = on_faces<fixed>(powers.components[0].data(), tables.rim_points[p]);
      const auto y = on_faces<fixed>(powers.components[1].data(), tables.rim_points[p]);
      const auto z = on_faces<fixed>(powers.components[2].data(), tables.rim_points[p]);
      for (int face = 0; face < n_faces; ++face)
        rim[face][p] = {x[face], y[face], z[face]};
    }
  });
}
} // namespace bora::internal
