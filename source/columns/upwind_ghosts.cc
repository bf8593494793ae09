#include "columns/upwind_ghosts.h"

#include "numerics/legendre.h"
#include "transport/line_transport.h"

#include <algorithm>
#include <limits>

namespace bora::internal
{
namespace
{
/// A shift must point outward by more than any round-off, in half widths of a cell.
template <typename Real>
constexpr Real least_outflow = 100 * std::numeric_limits<Real>::epsilon();

/// Calls `visit(values, count, pieces)` for some @p levels of a cell's fields.
template <typename Real, typename Visit>
void for_each_part(LevelBlocks<Real> &fields, int slot, const std::array<int, 2> &levels, const Visit &visit)
{
  const BlockShape<Real> shape = fields.shape(slot);
  const std::size_t count = std::max(levels[1] - levels[0], 0);
  const std::size_t n = shape.n;
  const std::size_t n_levels = fields.n_levels();
  for (int f = 0; count > 0 && f < fields.n_fields(); ++f) {
    Real *field = as_numbers(&fields[slot][f * shape.field]) + levels[0];
    const std::size_t row = shape.row * lanes_of<Real>;
    if (count == n_levels)
      visit(field, n * count, BundledExchange::Pieces{n, row});
    else
      for (std::size_t y = 0; y < n; ++y)
        visit(field + y * row, count, BundledExchange::Pieces{n, n_levels});
  }
}
} // namespace

template <typename Real>
void UpwindGhosts<Real>::request(const SweepPlan &plan, const LevelBlocks<Real> &shifts,
                                 BundledExchange &exchange)
{
  wanted.clear();
  owed.clear();
  if (plan.links.empty())
    return;
  for (const auto &[rank, link] : plan.links)
    for (const int slot : link.received)
      wanted[slot] = {shifts.n_levels(), 0};
  for (const std::vector<SweepPlan::Run> &row : plan.rows)
    for (const SweepPlan::Run &run : row)
      for (const bool is_before : {true, false})
        find_levels(run, shifts, is_before);
  for (const auto &[rank, link] : plan.links) {
    for (const int slot : link.received)
      exchange.send(rank, &wanted[slot], 1);
    owed[rank].resize(link.sent.size());
    exchange.receive(rank, owed[rank].data(), owed[rank].size());
  }
}

template <typename Real>
void UpwindGhosts<Real>::find_levels(const SweepPlan::Run &run, const LevelBlocks<Real> &shifts,
                                     bool is_before)
{
  std::vector<Levels *> remote;
  for (int c = is_before ? run.first_source : run.end; c < (is_before ? run.first : run.end_source); ++c)
    run.cells[c].for_each_slot([&](int slot) {
      if (const auto found = wanted.find(slot); found != wanted.end())
        remote.push_back(&found->second);
    });
  if (remote.empty())
    return;

  at_edge.read(shifts, &run.cells[(is_before ? run.first : run.end) - 1], 2, run.size);
  Levels inflow{shifts.n_levels(), 0};
  const Real *shift = nullptr;
  for (int i = 0; i < run.size * shifts.n_levels(); ++i) {
    if (i % lanes_of<Real> == 0)
      shift = as_numbers(at_edge.continuous(i / lanes_of<Real>) + run.size);
    if (!((is_before ? -1 : 1) * shift[i % lanes_of<Real>] > least_outflow<Real>))
      inflow = {std::min(inflow[0], i % shifts.n_levels()), std::max(inflow[1], i % shifts.n_levels() + 1)};
  }
  for (Levels *levels : remote)
    *levels = {std::min((*levels)[0], inflow[0]), std::max((*levels)[1], inflow[1])};
}

template <typename Real>
void UpwindGhosts<Real>::fetch(const SweepPlan &plan, LevelBlocks<Real> &fields,
                               BundledExchange &exchange) const
{
  fields.add_remote_cells(plan);
  for (const auto &[rank, link] : plan.links) {
    const Levels *levels = owed.at(rank).data();
    for (const int slot : link.sent)
      for_each_part(fields, slot, *levels++, [&, to = rank](const Real *values, auto count, auto pieces) {
        exchange.send(to, values, count, pieces);
      });
    for (const int slot : link.received) {
      // The other levels get the weight zero, which does not silence a not-a-number.
      if (const Levels &some = wanted.at(slot); some[0] < some[1] && some[1] - some[0] < fields.n_levels())
        std::fill(fields[slot].begin(), fields[slot].end(), PackOf<Real>(0.));
      for_each_part(fields, slot, wanted.at(slot), [&, from = rank](Real *values, auto count, auto pieces) {
        exchange.receive(from, values, count, pieces);
      });
    }
  }
}

template class UpwindGhosts<double>;
template class UpwindGhosts<float>;
} // namespace bora::internal
