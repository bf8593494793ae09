#include "discretization/rounding.h"

namespace bora::internal
{
namespace
{
/// Calls `visit(wide, first, second)` with the index of each pack of floats, and those of the two packs of
/// doubles that hold the same cells. Those two are one if the cells fill only half of the lanes.
template <typename Visit>
void for_each_pair(const Space &space, int packs_per_node, const Visit &visit)
{
  for (const Space::Batch &batch : space.batches(Precision::single_precision)) {
    const auto start_of = [&](int cell) {
      return space.first_node(Kind::pressure, cell) / lanes * lanes * packs_per_node;
    };
    const std::size_t wide = batch.start(Kind::pressure) * packs_per_node;
    const std::size_t first = start_of(batch.cells.front());
    const std::size_t second = start_of(batch.cells.back());
    for (std::size_t i = 0, end = batch.n_nodes() * packs_per_node * lanes; i < end; i += lanes)
      visit(wide + 2 * i, first + i, second + i);
  }
}
} // namespace

void convert(const Space &space, int packs_per_node, const double *from, float *to, double factor)
{
  for_each_pair(space, packs_per_node, [=](std::size_t wide, std::size_t first, std::size_t second) {
    for_each_index(lanes, [=](std::size_t lane) {
      to[wide + lane] = static_cast<float>(factor * from[first + lane]);
      to[wide + lanes + lane] = static_cast<float>(factor * from[second + lane]);
    });
  });
  fill_spare_lanes(space, packs_per_node, to);
}

void convert(const Space &space, int packs_per_node, const float *from, double *to, double factor)
{
  for_each_pair(space, packs_per_node, [=](std::size_t wide, std::size_t first, std::size_t second) {
    for_each_index(lanes, [=](std::size_t lane) { to[second + lane] = factor * from[wide + lanes + lane]; });
    for_each_index(lanes, [=](std::size_t lane) { to[first + lane] = factor * from[wide + lane]; });
  });
  fill_spare_lanes(space, packs_per_node, to);
}

template <typename Real>
void fill_spare_lanes(const Space &space, int packs_per_node, Real *values)
{
  for (const Space::Batch &batch : space.batches(precision_of<Real>)) {
    const std::size_t last = batch.cells.size() - 1;
    const auto is_spare = lane_numbers<Real>() > PackOf<Real>(static_cast<Real>(last));
    if (!any(is_spare))
      continue;
    PackOf<Real> *packs = as_packs(values) + batch.first_pack * packs_per_node;
    for (int i = 0; i < batch.n_nodes() * packs_per_node; ++i)
      packs[i] = select(is_spare, PackOf<Real>(as_numbers(packs + i)[last]), packs[i]);
  }
}

template void fill_spare_lanes(const Space &, int, double *);
template void fill_spare_lanes(const Space &, int, float *);
} // namespace bora::internal
