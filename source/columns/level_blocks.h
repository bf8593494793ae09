#pragma once

#include "numerics/simd.h"
#include "transport/sweep_plan.h"

namespace bora::internal
{
/// Some fields cell by cell, with the levels in the SIMD lanes. A cell's *block* is ordered by pack of
/// levels, then node, then field. The blocks have the slots of a SweepPlan.
class LevelBlocks
{
public:
  /// Makes room for the own cells.
  void reinit(const Space &space, int n_levels, int n_fields);

  /// Makes room for the cells of other ranks in a @p plan.
  void add_remote_cells(const SweepPlan &plan);

  int n_packs() const { return packs; }
  int n_fields() const { return fields; }

  /// A cell's nodes a direction.
  int size(int slot) const { return sizes[slot]; }

  Array<Pack> &operator[](int slot) { return blocks[slot]; }
  const Array<Pack> &operator[](int slot) const { return blocks[slot]; }

  /// Where the fields of a @p node begin in the block of a cell with @p n nodes a direction.
  int start(int n, int pack, int node) const { return (pack * n * n + node) * fields; }

  /// Takes one @p node of a @p batch's cells from @p columns, which hold each field on `n_packs() × lanes`
  /// levels, with the cells in the lanes.
  void load(const Space::Batch &batch, int node, const Pack *columns);

  /// The reverse of load(). Spare lanes repeat the last cell.
  void store(const Space::Batch &batch, int node, Pack *columns) const;

  /// Copies a block to one with @p n nodes a direction.
  void resample(int slot, int n, Array<Pack> &copy) const;

private:
  void make_room(std::size_t slot, int n);

  int packs = 0;
  int fields = 0;
  std::size_t n_own = 0;
  std::vector<int> sizes;
  std::vector<Array<Pack>> blocks;
};

/// Sets the @p shift at the nodes of one @p line through a @p cell, positive along its row. The @p block
/// holds one field, and @p n nodes a direction.
inline void read_shift(const Pack *block, const SweepPlan::Cell &cell, int n, int pack, int line, Pack *shift)
{
  const Pack *value = block + pack * n * n + cell.node(n, line, 0);
  const Pack sign(cell.is_backward ? -1. : 1.);
  for (int along = 0, step = cell.step(n); along < n; ++along)
    shift[along] = sign * value[along * step];
}
} // namespace bora::internal
