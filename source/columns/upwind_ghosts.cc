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

constexpr unsigned all_lines = (1U << max_size) - 1;

/// Calls `visit(values, count)` for the fields of each node on some @p lines of a cell.
template <typename Real, typename Visit>
void for_each_part(LevelBlocks<Real> &fields, int slot, int direction, const unsigned *lines,
                   const Visit &visit)
{
  const int n = fields.size(slot);
  for (int pack = 0; pack < fields.n_packs(); ++pack)
    for (int node = 0; node < n * n; ++node)
      if ((lines[pack] >> (direction == 0 ? node / n : node % n) & 1U) != 0)
        visit(&fields[slot][fields.start(n, pack, node)], fields.n_fields());
}
} // namespace

template <typename Real>
void UpwindGhosts<Real>::request(const SweepPlan &plan, const LevelBlocks<Real> &shifts,
                                 BundledExchange &exchange)
{
  wanted.clear();
  owed.clear();
  for (const auto &[rank, link] : plan.links)
    for (const int slot : link.received)
      wanted[slot].assign(shifts.n_packs(), 0);
  for (const std::vector<SweepPlan::Run> &row : plan.rows)
    for (const SweepPlan::Run &run : row)
      for (const bool is_before : {true, false})
        find_lines(run, shifts, is_before);

  for (const auto &[rank, link] : plan.links) {
    for (const int slot : link.received)
      exchange.send(rank, wanted[slot].data(), shifts.n_packs());
    owed[rank].resize(link.sent.size() * shifts.n_packs());
    exchange.receive(rank, owed[rank].data(), owed[rank].size());
  }
}

template <typename Real>
void UpwindGhosts<Real>::find_lines(const SweepPlan::Run &run, const LevelBlocks<Real> &shifts,
                                    bool is_before)
{
  const auto first = run.cells.begin() + (is_before ? run.first_source : run.end);
  const auto end = run.cells.begin() + (is_before ? run.first : run.end_source);
  const auto is_remote = [&](const SweepPlan::Cell &cell) { return wanted.count(cell.slot) > 0; };
  if (std::none_of(first, end, is_remote))
    return;
  const int n = run.size;
  const bool needs_resampling = std::any_of(first, end, [n](const auto &cell) { return cell.size != n; });
  const SweepPlan::Cell *pair = &run.cells[(is_before ? run.first : run.end) - 1];

  const auto flows_in = [&](int pack, int line) {
    std::array<PackOf<Real>, 2 * max_size + 1> nodal, continuous;
    for (int c = 0; c < 2; ++c)
      read_shift(shifts[pair[c].slot].data(), pair[c], n, pack, line, &nodal[c * n]);
    LineTransport<Real>::make_continuous(n, 2, nodal.data(), continuous.data());
    return !all((is_before ? -continuous[n] : continuous[n]) > PackOf<Real>(least_outflow<Real>));
  };
  for (int pack = 0; pack < shifts.n_packs(); ++pack)
    for (int line = 0; line < n; ++line)
      if (needs_resampling || flows_in(pack, line))
        for (auto cell = first; cell != end; ++cell)
          if (is_remote(*cell))
            wanted[cell->slot][pack] |= needs_resampling ? all_lines : 1U << cell->across(n, line);
}

template <typename Real>
void UpwindGhosts<Real>::fetch(const SweepPlan &plan, LevelBlocks<Real> &fields,
                               BundledExchange &exchange) const
{
  fields.add_remote_cells(plan);
  for (const auto &[rank, link] : plan.links) {
    const unsigned *lines = owed.at(rank).data();
    for (const int slot : link.sent) {
      for_each_part(fields, slot, plan.directions[slot], lines,
                    [&, to = rank](const auto *values, int count) { exchange.send(to, values, count); });
      lines += fields.n_packs();
    }
    for (const int slot : link.received)
      for_each_part(fields, slot, plan.directions[slot], wanted.at(slot).data(),
                    [&, from = rank](auto *values, int count) { exchange.receive(from, values, count); });
  }
}

template class UpwindGhosts<double>;
template class UpwindGhosts<float>;
} // namespace bora::internal
