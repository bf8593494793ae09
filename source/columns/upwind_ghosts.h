#pragma once

#include "columns/level_blocks.h"

namespace bora::internal
{
/**
 * Fetches the fields of other ranks' cells for one sweep, on only those lines and packs of levels where the
 * air comes from them. That is about half of the bytes.
 */
template <typename Real>
class UpwindGhosts
{
public:
  /// Finds the wanted lines from the @p shifts, which must hold the ghosts too, and names the parts by which
  /// the @p exchange will tell their owners.
  void request(const SweepPlan &plan, const LevelBlocks<Real> &shifts, BundledExchange &exchange);

  /// Names the parts that fill the ghosts' @p fields, once the requests have arrived.
  void fetch(const SweepPlan &plan, LevelBlocks<Real> &fields, BundledExchange &exchange) const;

private:
  void find_lines(const SweepPlan::Run &run, const LevelBlocks<Real> &shifts, bool is_before);

  // For each pack of levels, a bit for each of a cell's lines.
  std::map<int, std::vector<unsigned>> wanted; ///< By slot.
  std::map<int, std::vector<unsigned>> owed;   ///< By rank, for one sent cell after another.
};
} // namespace bora::internal
