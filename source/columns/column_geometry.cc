#include "columns/column_geometry.h"

#include <bora/base/errors.h>

#include "discretization/weak_derivative.h"

#include <cmath>
#include <limits>

namespace bora::internal
{
template <typename Real>
BasicColumns<Real>::BasicColumns(const Operators &operators, const VerticalGrid &vertical)
    : horizontal(operators), grid(vertical), zeta(grid.zeta.begin(), grid.zeta.end())
{
  for (const double level : grid.zeta) {
    decays.push_back(static_cast<Real>(grid.height(level, 1.) - level));
    decay_rates.push_back(static_cast<Real>(grid.stretch(level, 1.) - 1));
  }
}

template <typename Real>
void BasicColumns<Real>::stand_on(const Nodal &ground, bool has_mountains)
{
  is_off_sea_level = has_mountains;
  const NodalVector slopes = horizontal.gradient(ground);
  surface = VolumeField(space(), 3);
  surface.set_level(0, ground);
  surface.set_level(1, slopes[0]);
  surface.set_level(2, slopes[1]);
  // Spare lanes must repeat their batch's last cell, or extremes over whole packs depend on the partition.
  surface.fill_spare_lanes();
  along_levels.emplace(horizontal, n_levels());
}

template <typename Real>
void BasicColumns<Real>::differentiate(const Pack *values, Pack *result) const
{
  const WeakLine &line = WeakLine::get(grid.layer_size);
  with_size<2, max_vertical_degree + 1>(grid.layer_size, [&](auto size) {
    constexpr int n = decltype(size)::value;
    const auto end_value = [&](int layer, int side) {
      Pack sum(0.);
      for (int k = 0; k < n; ++k)
        sum += entries<Real>(line.ends)[side * n + k] * values[layer * n + k];
      return sum;
    };
    Pack below = end_value(0, 0);
    for (int layer = 0; layer < grid.n_layers(); ++layer) {
      const Pack top = end_value(layer, 1);
      const Pack above = layer + 1 < grid.n_layers() ? 0.5 * (top + end_value(layer + 1, 0)) : top;
      multiply_line<n, n + 2>(
          entries<Real>(line.slope),
          [&](int k) { return k < n    ? values[layer * n + k]
                              : k == n ? below
                                       : above; },
          [&, scale = Pack(1 / grid.half_thickness(layer))](int k, const Pack &sum) {
            result[layer * n + k] = scale * sum;
          });
      below = above;
    }
  });
}

template <typename Real>
std::pair<double, std::string> BasicColumns<Real>::worst_node(const VolumeField &values) const
{
  constexpr double infinity = std::numeric_limits<double>::infinity();
  double own = -infinity;
  std::string place;
  for (int cell = 0; cell < space().n_cells(); ++cell)
    for (int n = space().size(Kind::pressure, cell), node = 0; node < n * n; ++node)
      for (int k = 0; k < n_levels(); ++k) {
        const std::size_t i =
            space().first_node(Kind::pressure, cell, precision_of<Real>) + node * lanes_of<Real>;
        if (own == infinity || values.at(i, k) <= own)
          continue;
        own = std::isnan(values.at(i, k)) ? infinity : values.at(i, k);
        const Vector3 point = space().chart(cell).point({gauss(n).nodes[node % n], gauss(n).nodes[node / n]});
        place = text(space().domain().describe(point), ", height ",
                     std::round(grid.height(grid.zeta[k], 1. * surface.at(i, 0))), " m");
      }
  const double value = space().communicator().max(own);
  return {value, space().communicator().first_text(own == value ? place : "")};
}

template class BasicColumns<double>;
template class BasicColumns<float>;
} // namespace bora::internal
