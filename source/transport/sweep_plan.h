#pragma once

#include "discretization/space.h"
#include "geometry/mesh_parameters.h"
#include "numerics/matrix.h"
#include "transport/bundled_exchange.h"

#include <array>
#include <map>
#include <optional>

namespace bora::internal
{
/// A mesh whose cells lie in rows, and are equally wide along them in the reference coordinate. Each level of
/// refinement has rows of its own, in which a cell is half as wide as on the level before.
struct Lattice
{
  /// The cubed sphere with @p n cells along a panel's edge.
  static Lattice cubed_sphere(int n) { return {true, {n, n}, Domain::sphere(), false}; }

  /// That of a mesh, if it has one.
  static std::optional<Lattice> of(const MeshParameters &mesh);

  /// The families of rows: along the sides of a box or a region; on the cube, the rings of four panels around
  /// x, y and z.
  int n_families() const { return is_cube ? 3 : 2; }

  bool is_cube;
  std::array<int, 2> cells;
  Domain domain;
  bool is_refined;
};

/// A sweep along one family of rows, for a `fraction` of a stage. Its wind lies `between` those at a quarter
/// and at three quarters of the stage, from 0 to 1.
struct Sweep
{
  int family;
  double fraction;
  double between;

  /// What each of the two winds adds to the shift.
  std::array<double, 2> wind_weights() const { return {fraction * (1 - between), fraction * between}; }
};

/// A stage on the cube. Each panel lies in two of the three rings, and their order is symmetric, so the
/// splitting is of second order (Strang 1968).
constexpr std::array<Sweep, 5> cube_sweeps{{{0, 0.5, 0}, {1, 0.5, 0}, {2, 1, 0.5}, {1, 0.5, 1}, {0, 0.5, 1}}};

/// Gives a vector's components in a frame that is turned by an angle.
template <typename Number, typename Factor>
void turn(Number &u, Number &v, const Factor &cosine, const Factor &sine)
{
  const Number first = cosine * u + sine * v;
  v = cosine * v - sine * u;
  u = first;
}

/**
 * Where the sweeps of one family of rows run on this rank.
 *
 * A row of cells with n nodes a direction holds n lines of nodes. On the equiangular cube these lines are
 * great circles within a panel, and meet their continuations at its edges, so no sweep meets a corner. Valid
 * until the degrees or the partition change.
 */
struct SweepPlan
{
  /// By line and node: the cosine and sine of the angle from a cell's frame to one that is parallel along the
  /// line.
  using Turns = std::vector<std::array<double, 2>>;

  /// By family, level, row, place and size. They outlive the plans, as they take long to compute.
  using KnownTurns = std::map<std::array<int, 5>, Turns>;

  /// Gives each run the ghosts for a @p shift, in half widths of an unrefined cell, and widens the space's
  /// halo to them. Collective.
  SweepPlan(Space &space, const Lattice &lattice, int family, double shift, KnownTurns &turns);

  /// Names the parts by which an @p exchange will fill the slots of other ranks' cells. `in_slot(slot)` gives
  /// the address and the number of a slot's values.
  template <typename InSlot>
  void fetch(BundledExchange &exchange, const InSlot &in_slot) const
  {
    for (const auto &[rank, link] : links) {
      for (const int slot : link.sent)
        exchange.send(rank, in_slot(slot).first, in_slot(slot).second);
      for (const int slot : link.received)
        exchange.receive(rank, in_slot(slot).first, in_slot(slot).second);
    }
  }

  /// A cell's share in a ghost of another degree or level.
  struct Part
  {
    int slot;
    std::array<const KernelMatrix *, 2> projections; ///< Along the two reference directions.
  };

  /// How a cell lies in its row. A ghost has the degree and the level of its run. Where the mesh has no such
  /// cell, it is the L2 projection of its `parts`. Beyond an open side it repeats the values on that side.
  struct Cell
  {
    int slot;      ///< Own cells have their numbers, and those of other ranks follow. -1 with parts.
    int direction; ///< The reference direction along the row.
    bool is_backward;
    bool is_mirrored; ///< Whether its nodes cross the lines in descending order.
    std::vector<Part> parts = {};
    const Turns *turns = nullptr; ///< On the sphere.

    /// Calls `visit(slot)` for itself, or for its parts.
    template <typename Visit>
    void for_each_slot(const Visit &visit) const
    {
      if (parts.empty())
        visit(slot);
      for (const Part &part : parts)
        visit(part.slot);
    }

    /// The index of node number @p along on a line, if the cell has @p n nodes a direction.
    int node(int n, int line, int along) const
    {
      const int i = is_backward ? n - 1 - along : along;
      return direction == 0 ? across(n, line) * n + i : i * n + across(n, line);
    }

    /// A line's index in the other reference direction.
    int across(int n, int line) const { return is_mirrored ? n - 1 - line : line; }

    /// What node() gains from one node of a line to the next.
    int step(int n) const { return (is_backward ? -1 : 1) * (direction == 0 ? 1 : n); }
  };

  /// Own cells of one degree and level that follow each other in a row, from `first` to before `end`, amid
  /// their ghosts.
  struct Run
  {
    int size; ///< The velocity's nodes a direction.
    int level;
    std::vector<Cell> cells;
    int first;
    int end;
    int first_source; ///< See Line. The outermost ghosts give only their wind.
    int end_source;
  };

  /// The slots that go to another rank before a sweep, and those that come from it.
  struct Link
  {
    std::vector<int> sent;
    std::vector<int> received;
  };

  std::vector<std::vector<Run>> rows;
  std::map<int, Link> links;     ///< By rank.
  std::vector<int> remote_sizes; ///< Of the slots after the own ones.
  std::vector<int> directions;   ///< By own cell: Cell::direction, or -1 for a cell in none of the rows.
  std::vector<int> levels;       ///< By own cell.
  std::vector<bool> is_ghost;    ///< By own cell: whether a run reads it among its ghosts.
};

/// The plans of all families, with as many ghosts as the wind needs. All functions but reinit() are
/// collective.
class SweepPlans
{
public:
  SweepPlans(Space &space, const Lattice &lattice) : space(space), lattice(lattice) {}

  /// Follows a change of the space.
  void reinit() { plans.clear(); }

  /// Provides for a stage in which this rank's largest @p shift, in half widths of an unrefined cell, is
  /// this. Returns whether the plans are new. Throws NumericalError if the wind has run away.
  bool provide_for(double shift);

  /// Plans for the latest shift, unless there are plans.
  void provide();

  const SweepPlan &operator[](int family) const { return plans[family]; }

private:
  Space &space;
  Lattice lattice;
  double covered_shift = 0;
  SweepPlan::KnownTurns turns;
  std::vector<SweepPlan> plans;
};

/// Throws NumericalError on all ranks if any has an own @p cell in which trajectories cross. Collective.
void refuse_crossing(const Space &space, std::optional<int> cell);
} // namespace bora::internal
