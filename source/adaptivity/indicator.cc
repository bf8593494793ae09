#include "adaptivity/indicator.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
/// In tolerances: a top shell above the first adds a degree. One is dropped only if the shell below it is
/// under the second, and the gap between the two prevents flickering.
constexpr double raising_size = 8;
constexpr double lowering_size = 5;

/// How many cells ahead of a feature the degrees may rise.
constexpr int max_look_ahead = 8;

using Shells = std::array<double, max_size>;

/// Adds the mean square of each shell but the first, which is the mean.
void add_shells(const Field &field, int cell, Shells &squares)
{
  const int size = field.space().size(field.kind(), cell);
  const double *modes = field.cell(cell);
  for (int l = 0; l < size; ++l)
    for (int k = l == 0 ? 1 : 0; k < size; ++k)
      squares[std::max(k, l)] += modes[l * size + k] * modes[l * size + k];
}
} // namespace

std::vector<int> indicated_degrees(const Operators &operators, const std::vector<WatchedField> &fields,
                                   double tolerance)
{
  const Space &space = operators.space();
  std::vector<double> areas(space.n_cells());
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    space.chart(cell).position<double>({0, 0}, areas[cell]);
    areas[cell] *= 4 / operators.domain_area();
  }

  std::vector<int> changes(space.n_cells(), -1);
  for (const auto &[parts, noise_floor] : fields) {
    std::vector<Shells> shells(space.n_cells(), Shells{});
    ExactSum variation;
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      for (const Field &part : parts)
        add_shells(part, cell, shells[cell]);
      variation += areas[cell] * std::accumulate(shells[cell].begin(), shells[cell].end(), 0.);
    }
    const double allowed =
        tolerance * std::sqrt(sum_over_ranks(space.communicator(), variation)) + noise_floor;
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      const int top = space.size(parts.front().kind(), cell) - 1;
      const auto size_of = [&](int shell) { return std::sqrt(shells[cell][shell]) / allowed; };
      const int change = size_of(top) > raising_size                            ? 1
                         : size_of(top) < 1 && size_of(top - 1) < lowering_size ? -1
                                                                                : 0;
      changes[cell] = std::max(changes[cell], change);
    }
  }
  for (int cell = 0; cell < space.n_cells(); ++cell)
    changes[cell] += space.degree(cell);
  return changes;
}

void anticipate(const Space &space, const Field &u, const Field &v, double horizon, std::vector<int> &degrees)
{
  // How many cells the mean wind crosses along each reference direction.
  std::vector<std::array<double, 2>> travel(space.n_cells());
  double farthest = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const Metric metric = space.chart(cell).metric({0, 0});
    for (int d = 0; d < 2; ++d) {
      travel[cell][d] = horizon *
                        (metric.flux[d][0] * u.cell(cell)[0] + metric.flux[d][1] * v.cell(cell)[0]) /
                        (2 * metric.area);
      farthest = std::max(farthest, std::abs(travel[cell][d]));
    }
  }

  const double n_sweeps =
      std::clamp<double>(std::round(space.communicator().max(farthest)), 1, max_look_ahead);
  for (int sweep = 0; sweep < n_sweeps; ++sweep) {
    const std::vector<double> known = space.with_halo({degrees.begin(), degrees.end()});
    for (int cell = 0; cell < space.n_cells(); ++cell)
      for (int face = 0; face < n_faces; ++face) {
        const bool is_upwind = (face % 2 == 0 ? 1 : -1) * travel[cell][face / 2] > sweep + 0.5;
        for (const FaceSegment &segment : space.graph()[cell].faces[face])
          if (is_upwind || sweep == 0)
            degrees[cell] =
                std::max(degrees[cell], static_cast<int>(known[segment.neighbour]) - (is_upwind ? 0 : 1));
      }
  }
}
} // namespace bora::internal
