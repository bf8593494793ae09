#pragma once

#include "columns/volume_field.h"
#include "discretization/operators.h"
#include "transport/line_transport.h"
#include "transport/sweep_plan.h"

#include <optional>

namespace bora::internal
{
/**
 * Transport along the levels of a Lattice, by one-dimensional sweeps with the levels in the SIMD lanes.
 *
 * On the cube a stage takes the cube_sweeps. In a
 * box it takes the mean of x after y and y after x, which favours neither. Each sweep moves the air by the
 * wind's contravariant component along its rows.
 */
class LevelSweeps
{
public:
  /// The two components of the wind at a quarter of a stage, then at three quarters.
  using Winds = std::array<const VolumeField *, 4>;

  LevelSweeps(const Operators &operators, const Lattice &lattice, LineTransport transport);

  /// Follows a change of the space.
  void reinit() { plans.clear(); }

  /// Carries the @p fields for @p length seconds. Collective. Returns an own cell in which trajectories
  /// cross, if there is one.
  std::optional<int> carry(VolumeFields &fields, const Winds &winds, double length);

private:
  /// One cell's values, by pack of levels, then node, then entry. The entries are the fields, and then the
  /// shifts that the Winds make along the two reference directions.
  using Block = Array<Pack>;

  /// Returns the largest shift, in half widths of a cell.
  double load(const VolumeFields &fields, const Winds &winds, double length);
  void store(VolumeFields &fields) const;
  void plan(int needed);
  void fetch(const SweepPlan &plan);
  void copy_ghost(const SweepPlan::Cell &cell, int size, int first_entry, Block &copy) const;

  void sweep(const Sweep &next);
  void sweep_line(const SweepPlan::Run &run, Pack *const *cells, int line, int pack,
                  const std::array<double, 2> &weights);

  const Operators &operators;
  Lattice lattice;
  LineTransport transport;
  std::vector<SweepPlan> plans;
  int n_ghosts = 0;

  int n_fields = 0;
  int n_packs = 0;
  std::vector<int> vectors; ///< Their first components.
  std::optional<int> crossing;
  std::vector<Block> blocks; ///< By slot.
  std::vector<Block> second_order;
  std::vector<Block> ghosts;
  std::vector<Array<double>> messages;
  std::vector<double> edges;
  Array<Pack> work;
  std::vector<Pack *> line_fields;
};
} // namespace bora::internal
