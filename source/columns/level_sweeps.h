#pragma once

#include "columns/upwind_ghosts.h"
#include "columns/volume_field.h"
#include "discretization/operators.h"
#include "transport/line_transport.h"

#include <deque>
#include <optional>

namespace bora::internal
{
/**
 * Transport along the levels of a Lattice, by one-dimensional sweeps with the levels in the SIMD lanes.
 *
 * On the cube a stage takes the cube_sweeps. In a box it takes the mean of x after y and y after x, which
 * favours neither. Each sweep moves the air by the wind's contravariant component along its rows.
 *
 * A stage calls load(), carry() and store(). The first and last go a few columns at a time, so that the
 * caller can work on those while they are in the cache.
 */
template <typename Real>
class LevelSweeps
{
public:
  using Pack = PackOf<Real>;

  /// The two components of the wind at a quarter of a stage, then at three quarters.
  using Winds = std::array<const VolumeField *, 4>;

  /// Sets or reads each field's column in the packs with the numbers `c`, which lie side by side in the
  /// lanes.
  using ColumnWork = std::function<void(const Parts<Real, std::size_t> &c, Pack *const *columns)>;

  LevelSweeps(const Operators &operators, const Lattice &lattice, int n_levels,
              LineTransport<Real> transport);

  /// Follows a change of the space.
  void reinit() { plans.reinit(); }

  /// Takes fields in the given @p roles.
  void load(const std::vector<Role> &roles, const ColumnWork &set);

  /// Carries them for @p length seconds. Collective. Returns an own cell in which trajectories cross, if
  /// there is one.
  std::optional<int> carry(const Winds &winds, double length);

  void store(const ColumnWork &read);

private:
  /// A sweep, with what it needs in the current stage.
  struct Pass
  {
    Sweep sweep;
    LevelBlocks<Real> shifts; ///< Along the rows' reference direction, in half widths of a cell.
    UpwindGhosts<Real> ghosts;
  };

  /// Where a sweep finds the blocks of one of a run's cells.
  struct CellBlocks
  {
    const Pack *shift;
    Pack *fields;
  };

  /// Returns the largest shift of any sweep.
  double find_shifts(const Winds &winds, double length);
  void share_shifts();

  void sweep(const Pass &pass);
  std::vector<CellBlocks> blocks_of(const std::vector<SweepPlan::Run> &row, const LevelBlocks<Real> &shifts);
  bool trace_line(const SweepPlan::Run &run, const CellBlocks *cells, int pack, int line);
  void carry_line(const SweepPlan::Run &run, const CellBlocks *cells, int pack, int line);

  /// Sets `lines` to @p count arrays of @p length packs in `work`.
  void divide_work(int count, int length);

  const Operators &operators;
  Lattice lattice;
  int n_levels;
  LineTransport<Real> transport;
  SweepPlans plans{operators.space(), lattice};
  std::vector<Pass> passes;
  BundledExchange exchange;

  LevelBlocks<Real> fields;
  LevelBlocks<Real> other_order; ///< In a box.
  std::vector<int> vectors;      ///< Their first components.
  std::optional<int> crossing;
  std::deque<Array<Pack>> ghost_copies;
  std::vector<double> edges;
  Array<Pack> line_shifts;
  Array<Pack> work;
  std::vector<Pack *> lines;
};
} // namespace bora::internal
