#include "solvers/inner_products.h"

#include "discretization/space.h"
#include "numerics/simd.h"
#include "process/exact_sum.h"

namespace bora::internal
{
namespace
{
template <typename Real>
using LaneSums = std::array<double, lanes_of<Real>>;

/// The inner product in each lane. Two running sums hide the latency of the additions.
template <typename Real>
LaneSums<Real> lane_products(const Real *a, const Real *b, std::size_t n_packs)
{
  constexpr int width = lanes_of<Real>;
  std::array<double, 2 * width> sums{};
  const auto add = [&](std::size_t first, std::size_t count) {
    for_each_index(count,
                   [&](std::size_t i) { sums[i] += static_cast<double>(a[first + i]) * b[first + i]; });
  };
  for (std::size_t i = 0; i + 1 < n_packs; i += 2)
    add(i * width, 2 * width);
  if (n_packs % 2 == 1)
    add((n_packs - 1) * width, width);
  LaneSums<Real> result;
  for (int lane = 0; lane < width; ++lane)
    result[lane] = sums[lane] + sums[width + lane];
  return result;
}
} // namespace

template <typename Real>
InnerProducts<Real> inner_products_by_cells(const Space &space, int n_levels)
{
  return [&space, n_levels](const std::vector<Factors<Real>> &factors) {
    std::vector<ExactSum> sums(factors.size());
    for (const Space::Batch &batch : space.batches(precision_of<Real>)) {
      const std::size_t start = batch.start(Kind::pressure) * n_levels;
      for (std::size_t k = 0; k < factors.size(); ++k) {
        const LaneSums<Real> cells =
            lane_products(factors[k].first + start, factors[k].second + start, batch.n_nodes() * n_levels);
        for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
          sums[k] += cells[lane];
      }
    }
    return sum_over_ranks(space.communicator(), std::move(sums));
  };
}

template InnerProducts<double> inner_products_by_cells(const Space &, int);
template InnerProducts<float> inner_products_by_cells(const Space &, int);
} // namespace bora::internal
