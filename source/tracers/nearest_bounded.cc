#include "tracers/nearest_bounded.h"

#include "numerics/tensor_product.h"

namespace bora::internal
{
namespace
{
// Of the Douglas-Rachford iteration. A test of convergence would make the result discontinuous. With fewer
// iterations or more relaxation, round-off grows from step to step and parts linearly related tracers.
constexpr int n_iterations = 40;
constexpr double relaxation = 1.2;

/// How readily mode (k, l) changes, from 0 to 1: the two slopes hardly, and modes of high order freely.
double mobility_of(int k, int l)
{
  const int eigenvalue = k * (k + 1) + l * (l + 1);
  return eigenvalue == 0 ? 1 : 1 / (1 + std::pow(3. / eigenvalue, 5));
}

struct Grid
{
  int n_points;
  CellTransform to_values;
  CellTransform to_modes;
  std::vector<double> mobility;
};

Grid make_grid(int size)
{
  // What the polynomial exceeds the bounds by between the points is later removed in a diffusive way.
  const int n = std::min(3 * size + 1, max_rule_size);
  const Rule &rule = lobatto(n);
  const Matrix values = mode_values(rule.nodes, size);
  const Matrix projection(size, n, [&](int k, int i) { return rule.weights[i] / 2 * values(i, k); });
  Grid grid{n * n, CellTransform(values), CellTransform(projection), {}};
  for (int l = 0; l < size; ++l)
    for (int k = 0; k < size; ++k)
      grid.mobility.push_back(mobility_of(k, l));
  return grid;
}

double weighted_product(const std::vector<double> &weights, const double *a, const double *b)
{
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t k = 0; k < weights.size(); ++k)
    sum += weights[k] * a[k] * b[k];
  return sum;
}
} // namespace

void approach_bounds(double *modes, const double *moments, int size, const Bounds &bounds, double share)
{
  static const auto grids = table_by_size(2, max_size, make_grid);
  const Grid &grid = grids[size];
  const int n_packs = packs_for(grid.n_points);
  const std::size_t n_modes = grid.mobility.size();
  const Pack lowest(bounds.lowest);
  const Pack highest(bounds.highest);

  // The iteration runs on differences from the given polynomial.
  CellValues given;
  CellValues iterate;
  CellValues change;
  grid.to_values.apply(modes, given);
  std::fill_n(&given[grid.n_points], lanes, given[0]);
  const Pack *const start = as_packs(given.data());
  Pack *const z = as_packs(iterate.data());
  const Pack *const x = as_packs(change.data());
  Pack largest(0.);
  for (int p = 0; p < n_packs; ++p) {
    z[p] = relaxation * (min(max(start[p], lowest), highest) - start[p]);
    largest = max(largest, abs(z[p]));
  }
  if (!any(largest > Pack(0.)))
    return;

  const double inverse_norm = 1 / weighted_product(grid.mobility, moments, moments);
  for (int iteration = 1;; ++iteration) {
    grid.to_modes.apply(iterate.data(), change);
    const double excess = inverse_norm * weighted_product(grid.mobility, moments, change.data());
    for_each_index(n_modes,
                   [&](std::size_t k) { change[k] = grid.mobility[k] * (change[k] - excess * moments[k]); });
    if (iteration == n_iterations)
      break;
    grid.to_values.apply(change.data(), change);
    for (int p = 0; p < n_packs; ++p) {
      const Pack value = start[p] + x[p];
      z[p] += relaxation * (min(max(value + x[p] - z[p], lowest), highest) - value);
    }
  }
  for_each_index(n_modes, [&](std::size_t k) { modes[k] += share * change[k]; });
}
} // namespace bora::internal
