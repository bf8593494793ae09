#include "transport/sweep_plan.h"

#include <bora/base/constants.h>
#include <bora/base/errors.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace bora::internal
{
namespace
{
constexpr double quarter = pi / 2;

/// The components of @p v, renumbered so that the third lies along the cube's axis number @p axis.
Vector3 about_axis(const Vector3 &v, int axis)
{
  return axis == 0 ? Vector3{v.y, v.z, v.x} : axis == 1 ? Vector3{v.z, v.x, v.y} : v;
}

/// The rows of one family.
class Rows
{
public:
  Rows(const Lattice &lattice, int family) : lattice(lattice), family(family) {}

  int length() const { return lattice.is_cube ? 4 * lattice.cells[0] : lattice.cells[family]; }
  bool are_closed() const { return lattice.is_cube || lattice.periodic[family]; }

  /// An upper bound of a cell's width along the rows, as a distance between positions.
  double cell_width() const { return (lattice.is_cube ? 4 * quarter : lattice.extent[family]) / length(); }

  /// How many cells along and across the rows a position lies, unless it is on neither of a ring's panels.
  std::optional<std::array<double, 2>> coordinates(const Vector3 &position) const
  {
    if (!lattice.is_cube) {
      const std::array<double, 2> in_cells{position.x / lattice.extent[0] * lattice.cells[0],
                                           position.y / lattice.extent[1] * lattice.cells[1]};
      return {{in_cells[family], in_cells[1 - family]}};
    }
    const Vector3 p = about_axis(position, family);
    const double across = std::atan2(p.z, std::max(std::abs(p.x), std::abs(p.y))) / quarter + 0.5;
    const double along = std::atan2(p.y, p.x) / quarter + 0.5;
    if (across < 0 || across > 1)
      return {};
    return {{(along < 0 ? along + 4 : along) * lattice.cells[0], across * lattice.cells[0]}};
  }

  /// See SweepPlan::Run::turns. The cell's @p place along the row may lie beyond either end.
  std::array<double, 2> turn(const Chart &chart, const Reference<double> &at, int place) const
  {
    const double panel = std::floor(1. * place / lattice.cells[0]);
    const Vector3 tangent{-std::sin(panel * quarter), std::cos(panel * quarter), 0};
    const auto [first, second] = chart.frame(at);
    const Vector3 p = about_axis(chart.position(at), family);
    // The line turns left by this angle at each edge of the cube.
    const double height = p.z / std::max(std::abs(p.x), std::abs(p.y));
    const double kink = 2 * std::atan2(height, std::sqrt(2 + height * height));
    const double angle =
        std::atan2(dot(tangent, about_axis(second, family)), dot(tangent, about_axis(first, family))) -
        panel * kink;
    return {std::cos(angle), std::sin(angle)};
  }

private:
  Lattice lattice;
  int family;
};

/// The graph's cells by row, then by place along it. Their slots are their numbers in the graph.
using KnownCells = std::map<int, std::map<int, SweepPlan::Cell>>;

KnownCells find_cells(const Space &space, const Rows &rows)
{
  KnownCells known;
  for (int cell = 0; cell < space.graph().size(); ++cell) {
    const auto at = [&](double x, double y) {
      return rows.coordinates(space.chart(cell).position<double>({x, y}));
    };
    if (!at(0, 0))
      continue;
    const std::array<double, 2> centre = *at(0, 0);
    const std::array<std::array<double, 2>, 2> ahead{*at(0.5, 0), *at(0, 0.5)};
    const int direction = std::abs(ahead[0][0] - centre[0]) > std::abs(ahead[1][0] - centre[0]) ? 0 : 1;
    known[static_cast<int>(centre[1])][static_cast<int>(centre[0])] = {
        cell, space.size(Kind::velocity, cell), direction, ahead[direction][0] < centre[0],
        ahead[1 - direction][1] < centre[1]};
  }
  return known;
}

/// The run of the own cells from @p first to before @p end along a @p row.
SweepPlan::Run make_run(const Space &space, const Rows &rows, bool turns,
                        const std::map<int, SweepPlan::Cell> &row, int first, int end, int n_ghosts)
{
  const int from = rows.are_closed() ? first - n_ghosts : std::max(first - n_ghosts, 0);
  const int to = rows.are_closed() ? end + n_ghosts : std::min(end + n_ghosts, rows.length());
  SweepPlan::Run run{row.at(first).size,
                     {},
                     first - from,
                     end - from,
                     from == first - n_ghosts ? 1 : 0,
                     to - from - (to == end + n_ghosts ? 1 : 0),
                     {}};
  for (int place = from; place < to; ++place)
    run.cells.push_back(row.at((place % rows.length() + rows.length()) % rows.length()));

  const int n = run.size;
  for (int line = 0; turns && line < n; ++line)
    for (int place = from; place < to; ++place)
      for (int along = 0; along < n; ++along) {
        const SweepPlan::Cell &cell = run.cells[place - from];
        const int node = cell.node(n, line, along);
        run.turns.push_back(
            rows.turn(space.chart(cell.slot), {gauss(n).nodes[node % n], gauss(n).nodes[node / n]}, place));
      }
  return run;
}

/// Gives other ranks' cells their slots, and tells those ranks which cells are wanted.
void link_ranks(const Space &space, SweepPlan &plan)
{
  plan.directions.assign(space.n_cells(), -1);
  std::map<int, int> slots;
  std::map<int, std::vector<CellKey>> wanted;
  for (std::vector<SweepPlan::Run> &row : plan.rows)
    for (SweepPlan::Run &run : row)
      for (SweepPlan::Cell &cell : run.cells) {
        if (cell.slot < space.n_cells()) {
          plan.directions[cell.slot] = cell.direction;
          continue;
        }
        const CellGraph::Cell &remote = space.graph()[cell.slot];
        const auto [entry, is_new] = slots.emplace(cell.slot, space.n_cells() + slots.size());
        cell.slot = entry->second;
        if (is_new) {
          wanted[remote.owner].push_back(remote.key);
          plan.links[remote.owner].received.push_back(cell.slot);
          plan.remote_sizes.push_back(cell.size);
          plan.directions.push_back(cell.direction);
        }
      }
  for (const auto &[rank, keys] : space.communicator().send_to_some(wanted))
    for (const CellKey key : keys)
      plan.links[rank].sent.push_back(static_cast<int>(key - space.mesh().key(0)));
}
} // namespace

std::optional<Lattice> Lattice::of(const MeshParameters &mesh)
{
  if (mesh.refinement.empty() && mesh.type == MeshParameters::Type::cubed_sphere && !mesh.cells.empty())
    return cubed_sphere(mesh.cells[0]);
  if (!mesh.refinement.empty() || mesh.type != MeshParameters::Type::box || mesh.cells.size() != 2)
    return {};
  const Domain box = mesh.domain();
  return Lattice{false,
                 {mesh.cells[0], mesh.cells[1]},
                 {mesh.width, mesh.length},
                 {box.axis(0).is_periodic, box.axis(1).is_periodic}};
}

SweepPlan::SweepPlan(Space &space, const Lattice &lattice, int family, int n_ghosts)
{
  const Rows geometry(lattice, family);
  if (const double reach = (n_ghosts - 0.9) * geometry.cell_width();
      space.communicator().size() > 1 && reach > space.graph().reach())
    space.widen_halo(reach);

  for (const auto &[index, row] : find_cells(space, geometry)) {
    std::vector<Run> runs;
    const auto own_size = [&, &row = row](int place) {
      const auto found = row.find(place);
      return found != row.end() && found->second.slot < space.n_cells() ? found->second.size : 0;
    };
    for (const auto &[first, cell] : row) {
      if (own_size(first) == 0 || own_size(first) == own_size(first - 1))
        continue;
      int end = first + 1;
      while (own_size(end) == cell.size)
        ++end;
      runs.push_back(make_run(space, geometry, lattice.is_cube, row, first, end, n_ghosts));
    }
    if (!runs.empty())
      rows.push_back(std::move(runs));
  }
  link_ranks(space, *this);
}

bool SweepPlans::provide_for(double shift)
{
  constexpr double overshoot = 1.5; // About how much the wind at a cell's edge may exceed that at its nodes.
  constexpr double farthest_travel = 1000; // In cells.
  shift = space.communicator().max(shift);
  if (!(shift < 2 * farthest_travel))
    throw NumericalError(text("the wind carries the air across more than ", farthest_travel, " cells"));
  // The wind in the last source cell is made continuous with that of one more.
  const int needed = 2 + static_cast<int>(overshoot * shift / 2);
  // One spare ghost costs less than planning anew whenever the wind wavers.
  if (!plans.empty() && needed <= n_ghosts && n_ghosts <= needed + 1)
    return false;
  n_ghosts = needed;
  plans.clear();
  for (int family = 0; family < lattice.n_families(); ++family)
    plans.emplace_back(space, lattice, family, n_ghosts);
  return true;
}

void refuse_crossing(const Space &space, std::optional<int> cell)
{
  const std::string place = cell ? space.domain().describe(space.chart(*cell).point({0, 0})) : "";
  if (const std::string first = space.communicator().first_text(place); !first.empty())
    throw NumericalError("trajectories cross near " + first);
}
} // namespace bora::internal
