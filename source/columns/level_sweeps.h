#pragma once

#include "columns/column_geometry.h"
#include "columns/upwind_ghosts.h"
#include "transport/line_transport.h"

#include <optional>

namespace bora::internal
{
/// The horizontal wind during a stage: a line in time through two winds.
template <typename Real>
struct StageWind
{
  /// Their first components, which the second ones follow.
  std::array<const BasicVolumeField<Real> *, 2> winds;

  /// The weight of the second wind, at a quarter and at three quarters of the stage.
  std::array<double, 2> shares;

  double length;            ///< s
  bool is_reversed = false; ///< See Advection::Motion.
};

/**
 * Transport along the levels of a Lattice, by one-dimensional sweeps. The SIMD lanes hold a cell's lines and
 * levels.
 *
 * On the cube a stage takes the cube_sweeps. In a box or a region it takes the mean of x after y and y after
 * x, which favours neither. If it *alternates*, it takes just one sweep along each family of rows, in their
 * order or the reverse. Each sweep moves the air by the wind's contravariant component along its rows.
 *
 * A stage calls load(), carry() and store(). The first and last go a few columns at a time, so that the
 * caller can work on those while they are in the cache.
 */
template <typename Real>
class LevelSweeps
{
public:
  using Pack = PackOf<Real>;

  /// Sets or reads each field's columns in pack c.
  using ColumnWork = std::function<void(std::size_t c, Pack *const *columns)>;

  LevelSweeps(const BasicColumns<Real> &columns, const Lattice &lattice, bool alternates,
              const LineTransport<Real> &transport);

  /// Follows a change of the space.
  void reinit() { plans.reinit(); }

  /// Takes fields in the given @p roles.
  void load(const std::vector<Role> &roles, const ColumnWork &set);

  /// Collective. Returns an own cell in which trajectories cross, if there is one.
  std::optional<int> carry(const StageWind<Real> &wind);

  void store(const ColumnWork &read);

private:
  /// A sweep, with what it needs in the current stage.
  struct Pass
  {
    Sweep sweep;
    LevelBlocks<Real> shifts; ///< Along the rows' reference direction, in half widths of an unrefined cell.
    UpwindGhosts<Real> ghosts;
  };

  /// Fields that a sweep carries, and where they go. Those of one sweep share the trajectories.
  struct Route
  {
    LevelBlocks<Real> *from;
    LevelBlocks<Real> *to;
  };

  bool takes_mean() const { return !lattice.is_cube && !alternates; }

  /// Returns the largest shift of any sweep.
  double find_shifts(const StageWind<Real> &wind);
  double find_shifts(const StageWind<Real> &wind, const Space::Batch &batch, Pass &pass);

  void share_shifts();
  void sweep(const Pass &pass, const std::vector<Route> &routes);

  /// Returns false if trajectories cross.
  bool trace(const SweepPlan::Run &run, const LevelBlocks<Real> &shifts);
  void carry(const SweepPlan::Run &run, const SweepPlan &plan, const std::vector<Route> &routes);

  /// Carries the fields of cell @p c that `is_carried` marks, within the ring in `work`.
  void carry_cell(int c, const BlockShape<Real> &shape, Pack *results);

  /// Calls @p visit for each pack of a @p row of nodes, with the fields' columns in `work`.
  void visit_row(const Space::Batch &batch, int row, const ColumnWork &visit);

  const BasicColumns<Real> &columns;
  Lattice lattice;
  bool alternates;
  SweepPlans plans{columns.operators().space(), lattice};
  std::vector<Pass> passes;
  BundledExchange exchange;

  LevelBlocks<Real> fields;
  LevelBlocks<Real> other_order; ///< If it takes_mean().
  std::optional<int> crossing;

  std::vector<LineTransport<Real>> transports; ///< One for each pack of the lines.
  LineShifts<Real> line_shifts;
  std::vector<double> edges;
  std::vector<int> cell_starts;
  std::vector<char> is_present;     ///< For each cell of a run, and each field of each route.
  std::vector<char> is_carried;     ///< The same for the current cell's results.
  std::vector<const Pack *> coming; ///< The blocks that are read next.
  Array<Pack> work;
  std::vector<Pack *> pointers; ///< Into `work`.
};
} // namespace bora::internal
