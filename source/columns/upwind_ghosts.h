#pragma once

#include "columns/level_blocks.h"

namespace bora::internal
{
/**
 * Fetches the fields of other ranks' cells for one sweep, on only the levels between the lowest and the
 * highest on which air comes from them.
 */
template <typename Real>
class UpwindGhosts
{
public:
  /// Finds the wanted levels from the @p shifts, which must hold the ghosts too, and names the parts by which
  /// the @p exchange will tell their owners.
  void request(const SweepPlan &plan, const LevelBlocks<Real> &shifts, BundledExchange &exchange);

  /// Names the parts that fill the ghosts' @p fields, once the requests have arrived.
  void fetch(const SweepPlan &plan, LevelBlocks<Real> &fields, BundledExchange &exchange) const;

private:
  /// The first level, and that after the last.
  using Levels = std::array<int, 2>;

  void find_levels(const SweepPlan::Run &run, const LevelBlocks<Real> &shifts, bool is_before);

  std::map<int, Levels> wanted;            ///< By slot.
  std::map<int, std::vector<Levels>> owed; ///< By rank, for one sent cell after another.
  LineShifts<Real> at_edge;
};
} // namespace bora::internal
