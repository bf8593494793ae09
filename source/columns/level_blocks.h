#pragma once

#include "numerics/simd.h"
#include "transport/sweep_plan.h"

namespace bora::internal
{
/// The layout of one cell's fields, with n nodes a direction: by field, then row of nodes, then node, then
/// level. A row fills whole packs, so the SIMD lanes run over its nodes and levels together.
template <typename Real>
struct BlockShape
{
  BlockShape(int n, int n_levels) : n(n), row(packs_for<Real>(n * n_levels)), field(n * row + 1) {}

  int n;
  int row;   ///< In packs.
  int field; ///< Likewise. A node's levels are copied in whole packs, which may spill into one more.
};

/**
 * Some fields cell by cell, in *blocks* with the slots of a SweepPlan.
 *
 * A sweep reads a cell as *lines*. They have the shape of a block, but a row holds the nodes that lie equally
 * far along the sweep, one from each line.
 */
template <typename Real>
class LevelBlocks
{
public:
  using Pack = PackOf<Real>;

  /// Makes room for the own cells. The @p vectors begin at these fields, and are turned by Cell::turns.
  void reinit(const Space &space, int n_levels, int n_fields, const std::vector<int> &vectors = {});

  /// Makes room for the cells of other ranks in a @p plan.
  void add_remote_cells(const SweepPlan &plan);

  int n_levels() const { return levels; }
  int n_fields() const { return fields; }
  BlockShape<Real> shape(int slot) const { return {sizes[slot], levels}; }
  Array<Pack> &operator[](int slot) { return blocks[slot]; }

  /// The packs from one field to the next in what load() takes.
  static int column_stride(int n, int n_levels) { return packs_for<Real>(n * n_levels) * lanes_of<Real>; }

  /// Takes a @p row of nodes of a @p batch from its @p columns, which follow each other as in a VolumeField.
  void load(const Space::Batch &batch, int row, const Pack *columns);

  /// The reverse of load(), or the mean with some @p other blocks. Spare lanes repeat the last cell.
  void store(const Space::Batch &batch, int row, Pack *columns, const LevelBlocks *other) const;

  /// Sets the @p lines of a @p cell in a run with @p n nodes a direction. Tells for each field whether it
  /// @p is_present, as any but a scalar that is zero throughout is.
  void read(const SweepPlan::Cell &cell, int n, Pack *lines, char *is_present) const;

  /// The reverse of read(), for the fields that are marked. If it is @p deferred, the block stays as it is
  /// until commit(), and all must be marked.
  void write(const SweepPlan::Cell &cell, const Pack *lines, const char *is_present, bool deferred);
  void commit();

private:
  void make_room(std::size_t slot, int n);

  /// Sets `projected` to the block of a ghost that has parts.
  void project(const SweepPlan::Cell &ghost, int n) const;

  int levels = 0;
  int fields = 0;
  std::vector<bool> begins_vector;
  std::size_t n_own = 0;
  std::vector<int> sizes;
  std::vector<Array<Pack>> blocks;

  std::vector<int> deferred_slots;
  std::vector<Array<Pack>> deferred_blocks; ///< They keep their memory after commit().
  mutable Array<Pack> projected;
  mutable Array<Pack> half_projected;
};

/// The shifts along the lines of some cells of a run.
template <typename Real>
class LineShifts
{
public:
  using Pack = PackOf<Real>;

  /// The @p blocks hold the shift along each cell's reference direction.
  void read(const LevelBlocks<Real> &blocks, const SweepPlan::Cell *cells, int n_cells, int n);

  /// Line::shift for one @p pack of the lines' rows, valid until the next call. It is zero in spare lanes.
  const Pack *continuous(int pack);

private:
  const SweepPlan::Cell *first = nullptr;
  int count = 0;
  int size = 0;
  int n_levels = 0;
  Array<Pack> lines;
  Array<Pack> work;
};
} // namespace bora::internal
