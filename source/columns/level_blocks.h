#pragma once

#include "numerics/precision.h"
#include "transport/sweep_plan.h"

namespace bora::internal
{
/// Some fields cell by cell, with the levels in the SIMD lanes. A cell's *block* is ordered by pack of
/// levels, then node, then field. The blocks have the slots of a SweepPlan.
template <typename Real>
class LevelBlocks
{
public:
  using Pack = PackOf<Real>;

  /// Makes room for the own cells.
  void reinit(const Space &space, int n_levels, int n_fields);

  /// Makes room for the cells of other ranks in a @p plan.
  void add_remote_cells(const SweepPlan &plan);

  int n_packs() const { return packs; }
  int n_fields() const { return fields; }

  /// The number of levels with the spare lanes of the last pack.
  int padded_levels() const { return packs * lanes_of<Real>; }

  /// A cell's nodes a direction.
  int size(int slot) const { return sizes[slot]; }

  Array<Pack> &operator[](int slot) { return blocks[slot]; }
  const Array<Pack> &operator[](int slot) const { return blocks[slot]; }

  /// Where the fields of a @p node begin in the block of a cell with @p n nodes a direction.
  int start(int n, int pack, int node) const { return (pack * n * n + node) * fields; }

  /// Takes some @p nodes of a @p batch's cells from @p columns, which hold each field on the padded levels.
  /// Their lanes run over the nodes, then the cells. It fills the spare levels.
  void load(const Space::Batch &batch, const Parts<Real> &nodes, Pack *columns);

  /// The reverse of load(). Spare lanes repeat the last cell.
  void store(const Space::Batch &batch, const Parts<Real> &nodes, Pack *columns);

  /// Copies a block to one with @p n nodes a direction.
  void resample(int slot, int n, Array<Pack> &copy) const;

private:
  void make_room(std::size_t slot, int n);

  /// Where the fields of each lane of a column lie, in one @p pack of levels.
  std::array<Pack *, lanes_of<Real>> by_lane(const Space::Batch &batch, const Parts<Real> &nodes, int pack);

  int levels = 0;
  int packs = 0;
  int fields = 0;
  std::size_t n_own = 0;
  std::vector<int> sizes;
  std::vector<Array<Pack>> blocks;
};

/// Calls `work(batch, nodes)` for as many nodes at a time as fill the lanes. A batch's last node may be
/// repeated.
template <typename Real, typename Work>
void for_each_node_group(const Space &space, const Work &work)
{
  Parts<Real> nodes;
  for (const Space::Batch &batch : space.batches())
    for (int next = 0, end = (batch.degree + 1) * (batch.degree + 1); next < end;) {
      for (int &node : nodes)
        node = std::min(next++, end - 1);
      work(batch, nodes);
    }
}

/// The numbers of the packs of columns over some @p nodes of a @p batch.
template <typename Real>
Parts<Real, std::size_t> columns_over(const Space::Batch &batch, const Parts<Real> &nodes)
{
  Parts<Real, std::size_t> columns;
  for (std::size_t part = 0; part < nodes.size(); ++part)
    columns[part] = batch.start(Kind::pressure) / lanes + nodes[part];
  return columns;
}

/// Sets the @p shift at the nodes of one @p line through a @p cell, positive along its row. The @p block
/// holds one field, and @p n nodes a direction.
template <typename Pack>
void read_shift(const Pack *block, const SweepPlan::Cell &cell, int n, int pack, int line, Pack *shift)
{
  const Pack *value = block + pack * n * n + cell.node(n, line, 0);
  const Pack sign(cell.is_backward ? -1. : 1.);
  for (int along = 0, step = cell.step(n); along < n; ++along)
    shift[along] = sign * value[along * step];
}
} // namespace bora::internal
