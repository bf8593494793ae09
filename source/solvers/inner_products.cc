#include "solvers/inner_products.h"

#include "discretization/space.h"
#include "numerics/simd.h"
#include "process/exact_sum.h"

namespace bora::internal
{
namespace
{
/// The inner product in each lane. Two running sums hide the latency of the additions.
Pack lane_products(const Pack *a, const Pack *b, std::size_t n_packs)
{
  Pack even(0.);
  Pack odd = n_packs % 2 == 0 ? Pack(0.) : a[n_packs - 1] * b[n_packs - 1];
  for (std::size_t i = 0; i + 1 < n_packs; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd;
}
} // namespace

InnerProducts inner_products_by_cells(const Space &space, int n_levels)
{
  return [&space, n_levels](const std::vector<Factors> &factors) {
    std::vector<ExactSum> sums(factors.size());
    for (const Space::Batch &batch : space.batches()) {
      const std::size_t start = batch.start(Kind::pressure) * n_levels;
      const int n_packs = (batch.degree + 1) * (batch.degree + 1) * n_levels;
      for (std::size_t k = 0; k < factors.size(); ++k) {
        const Pack cells =
            lane_products(as_packs(factors[k].first + start), as_packs(factors[k].second + start), n_packs);
        for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
          sums[k] += as_numbers(&cells)[lane];
      }
    }
    return sum_over_ranks(space.communicator(), std::move(sums));
  };
}
} // namespace bora::internal
