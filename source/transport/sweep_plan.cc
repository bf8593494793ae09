#include "transport/sweep_plan.h"

#include <bora/base/constants.h>
#include <bora/base/errors.h>

#include "numerics/overlap.h"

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
  bool are_closed() const { return lattice.is_cube || lattice.domain.axis(family).is_periodic; }
  bool are_open() const { return !lattice.is_cube && lattice.domain.is_open(family); }

  /// An upper bound of a cell's width along the rows, as a distance between positions.
  double cell_width() const
  {
    return (lattice.is_cube ? 4 * quarter : lattice.domain.extent(family) / lattice.domain.scale()) /
           length();
  }

  /// How many cells along and across the rows a position lies, unless it is on neither of a ring's panels.
  std::optional<std::array<double, 2>> coordinates(const Vector3 &position) const
  {
    if (!lattice.is_cube) {
      const Shares shares = lattice.domain.shares(position);
      return {{shares[family] * lattice.cells[family], shares[1 - family] * lattice.cells[1 - family]}};
    }
    const Vector3 p = about_axis(position, family);
    const double across = std::atan2(p.z, std::max(std::abs(p.x), std::abs(p.y))) / quarter + 0.5;
    const double along = std::atan2(p.y, p.x) / quarter + 0.5;
    if (across < 0 || across > 1)
      return {};
    return {{(along < 0 ? along + 4 : along) * lattice.cells[0], across * lattice.cells[0]}};
  }

  /// See SweepPlan::Turns. The @p place along the row, in unrefined cells, may lie beyond either end.
  std::array<double, 2> turn(const Chart &chart, const Reference<double> &at, double place) const
  {
    const auto [first, second] = chart.frame(at);
    if (const std::optional<Region> &region = lattice.domain.part_of_sphere()) {
      const Vector3 &along = region->panel[1 + family];
      const double angle = std::atan2(dot(along, second), dot(along, first));
      return {std::cos(angle), std::sin(angle)};
    }
    const double panel = std::floor(place / lattice.cells[0]);
    const Vector3 tangent{-std::sin(panel * quarter), std::cos(panel * quarter), 0};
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
  const Lattice &lattice;
  int family;
};

/// The ghosts on either side of a run on a @p level. The wind in the last source is made continuous with that
/// of one more cell.
int ghosts_for(double shift, int level)
{
  constexpr double overshoot = 1.5; // About how much the wind at a cell's edge may exceed that at its nodes.
  return 2 + static_cast<int>(std::ldexp(overshoot * shift / 2, level));
}

/// Finds the runs of one family among the graph's cells, whose slots are their numbers in the graph.
class RunFinder
{
public:
  RunFinder(const Space &space, const Lattice &lattice, int family, double shift,
            SweepPlan::KnownTurns &turns)
      : space(space), rows(lattice, family), family(family), shift(shift),
        turns(lattice.domain.is_curved() ? &turns : nullptr)
  {
    for (int cell = 0; cell < space.graph().size(); ++cell)
      add(cell);
  }

  std::vector<std::vector<SweepPlan::Run>> find() const
  {
    std::vector<std::vector<SweepPlan::Run>> found;
    std::optional<Address> latest;
    for (const auto &[address, cell] : known) {
      const auto [level, row, first] = address;
      const int size = own_size(address);
      if (size == 0 || size == own_size({level, row, first - 1}))
        continue;
      int end = first + 1;
      while (own_size({level, row, end}) == size)
        ++end;
      if (!latest || (*latest)[0] != level || (*latest)[1] != row)
        found.emplace_back();
      latest = address;
      found.back().push_back(make_run(address, end));
    }
    return found;
  }

private:
  /// The level, the row, and the place along it.
  using Address = std::array<int, 3>;

  void add(int cell)
  {
    const auto at = [&](double x, double y) {
      return rows.coordinates(space.chart(cell).position<double>({x, y}));
    };
    const std::optional<std::array<double, 2>> centre = at(0, 0);
    if (!centre)
      return;
    const auto [along, across] = *centre;
    const std::array<std::array<double, 2>, 2> ahead{at(0.5, 0).value(), at(0, 0.5).value()};
    const int direction = std::abs(ahead[0][0] - along) > std::abs(ahead[1][0] - along) ? 0 : 1;
    const auto level = static_cast<int>(std::lround(-std::log2(4 * std::abs(ahead[direction][0] - along))));
    finest = std::max(finest, level);
    known[{level, static_cast<int>(std::ldexp(across, level)), static_cast<int>(std::ldexp(along, level))}] =
        {cell, direction, ahead[direction][0] < along, ahead[1 - direction][1] < across};
  }

  int own_size(const Address &address) const
  {
    const auto found = known.find(address);
    return found != known.end() && found->second.slot < space.n_cells()
               ? space.size(Kind::velocity, found->second.slot)
               : 0;
  }

  /// The run of the own cells from the @p start to before the place @p end.
  SweepPlan::Run make_run(const Address &start, int end) const
  {
    const auto [level, row, first] = start;
    const int n_ghosts = ghosts_for(shift, level);
    const int length = rows.length() << level;
    const bool goes_on = rows.are_closed() || rows.are_open();
    const int from = goes_on ? first - n_ghosts : std::max(first - n_ghosts, 0);
    const int to = goes_on ? end + n_ghosts : std::min(end + n_ghosts, length);
    SweepPlan::Run run{own_size(start),
                       level,
                       {},
                       first - from,
                       end - from,
                       from == first - n_ghosts ? 1 : 0,
                       to - from - (to == end + n_ghosts ? 1 : 0)};
    for (int place = from; place < to; ++place) {
      const int within =
          rows.are_open() ? std::clamp(place, 0, length - 1) : (place % length + length) % length;
      run.cells.push_back(make_cell({level, row, within}, place, run.size));
    }
    return run;
  }

  /// Appends the cells that are at an @p address, or that it is divided into.
  void find_within(const Address &address, std::vector<Address> &found) const
  {
    if (known.count(address) > 0)
      found.push_back(address);
    else if (address[0] >= finest)
      throw std::logic_error("The halo lacks a cell that a sweep needs.");
    else
      for (int child = 0; child < 4; ++child)
        find_within({address[0] + 1, 2 * address[1] + child / 2, 2 * address[2] + child % 2}, found);
  }

  std::vector<Address> cells_over(const Address &address) const
  {
    for (Address up = address; up[0] >= 0; up = {up[0] - 1, up[1] / 2, up[2] / 2})
      if (known.count(up) > 0)
        return {up};
    std::vector<Address> found;
    find_within(address, found);
    return found;
  }

  /// Of a @p ghost with one of its @p part s, along the two reference directions.
  std::array<Overlap, 2> overlaps(const Address &ghost, const Address &part) const
  {
    const SweepPlan::Cell &cell = known.at(part);
    const int count = 1 << std::abs(part[0] - ghost[0]);
    const auto overlap = [&](int place, bool is_reversed) {
      const double begin = 2. * (is_reversed ? count - 1 - place % count : place % count) / count - 1;
      return part[0] > ghost[0] ? Overlap{begin, begin + 2. / count, -1, 1}
                                : Overlap{-1, 1, begin, begin + 2. / count};
    };
    const Address &smaller = part[0] > ghost[0] ? part : ghost;
    std::array<Overlap, 2> result{};
    result[cell.direction] = overlap(smaller[2], cell.is_backward);
    result[1 - cell.direction] = overlap(smaller[1], cell.is_mirrored);
    return result;
  }

  /// With @p n nodes a direction. Its @p place may lie beyond either end of a row that has no walls.
  SweepPlan::Cell make_cell(const Address &address, int place, int n) const
  {
    const std::vector<Address> parts = cells_over(address);
    SweepPlan::Cell cell = known.at(parts.front());
    // The reference coordinate of the open side beyond which it lies. No row with such sides runs backward.
    const double side = rows.are_open() ? std::clamp(place - address[2], -1, 1) : 0;
    if (side != 0 || parts.front() != address || space.size(Kind::velocity, cell.slot) != n) {
      cell.slot = -1;
      for (const Address &part : parts) {
        std::array<Overlap, 2> shared = overlaps(address, part);
        if (Overlap &along = shared[cell.direction]; side != 0) {
          if ((side < 0 ? along.begin : along.end) != side)
            continue;
          along = {-1, 1, side, side};
        }
        const int slot = known.at(part).slot;
        const int size = space.size(Kind::velocity, slot);
        cell.parts.push_back(
            {slot, {&overlap_projection(shared[0], size, n), &overlap_projection(shared[1], size, n)}});
      }
    }
    if (turns == nullptr)
      return cell;
    SweepPlan::Turns &own = (*turns)[{family, address[0], address[1], place, n}];
    for (int i = static_cast<int>(own.size()); i < n * n; ++i) {
      const int node = cell.node(n, i / n, i % n);
      Reference<double> at{gauss(n).nodes[node % n], gauss(n).nodes[node / n]};
      if (side != 0)
        (cell.direction == 0 ? at.x : at.y) = side;
      own.push_back(turn(address, parts, at, place));
    }
    cell.turns = &own;
    return cell;
  }

  std::array<double, 2> turn(const Address &ghost, const std::vector<Address> &parts,
                             const Reference<double> &at, int place) const
  {
    const auto holds = [](const Overlap &overlap, double x) {
      return overlap.begin <= x && x <= overlap.end;
    };
    const auto in_part = [](const Overlap &overlap, double x) {
      return overlap.source_begin + (x - overlap.begin) / (overlap.end - overlap.begin) *
                                        (overlap.source_end - overlap.source_begin);
    };
    const Address &part = *std::find_if(parts.begin(), parts.end(), [&](const Address &candidate) {
      const auto [x, y] = overlaps(ghost, candidate);
      return holds(x, at.x) && holds(y, at.y);
    });
    const auto [x, y] = overlaps(ghost, part);
    return rows.turn(space.chart(known.at(part).slot), {in_part(x, at.x), in_part(y, at.y)},
                     std::ldexp(place, -ghost[0]));
  }

  const Space &space;
  Rows rows;
  int family;
  double shift;
  SweepPlan::KnownTurns *turns;
  std::map<Address, SweepPlan::Cell> known;
  int finest = 0;
};

/// Gives other ranks' cells their slots, and tells those ranks which cells are wanted.
void link_ranks(const Space &space, SweepPlan &plan)
{
  std::map<int, int> slots;
  std::map<int, std::vector<CellKey>> wanted;
  const auto renumber = [&](int &slot) {
    if (slot < space.n_cells())
      return;
    const CellGraph::Cell &remote = space.graph()[slot];
    const auto [entry, is_new] = slots.emplace(slot, space.n_cells() + slots.size());
    if (is_new) {
      wanted[remote.owner].push_back(remote.key);
      plan.links[remote.owner].received.push_back(entry->second);
      plan.remote_sizes.push_back(space.size(Kind::velocity, slot));
    }
    slot = entry->second;
  };
  for (std::vector<SweepPlan::Run> &row : plan.rows)
    for (SweepPlan::Run &run : row)
      for (SweepPlan::Cell &cell : run.cells) {
        renumber(cell.slot);
        for (SweepPlan::Part &part : cell.parts)
          renumber(part.slot);
      }
  for (const auto &[rank, keys] : space.communicator().send_to_some(wanted))
    for (const CellKey key : keys)
      plan.links[rank].sent.push_back(static_cast<int>(key - space.mesh().key(0)));
}
} // namespace

std::optional<Lattice> Lattice::of(const MeshParameters &mesh)
{
  std::optional<Lattice> lattice;
  if (mesh.type == MeshParameters::Type::cubed_sphere && !mesh.cells.empty())
    lattice = cubed_sphere(mesh.cells[0]);
  if ((mesh.type == MeshParameters::Type::box || mesh.type == MeshParameters::Type::region) &&
      mesh.cells.size() == 2)
    lattice = Lattice{false, {mesh.cells[0], mesh.cells[1]}, mesh.domain(), false};
  if (lattice)
    lattice->is_refined = !mesh.refinement.empty();
  return lattice;
}

SweepPlan::SweepPlan(Space &space, const Lattice &lattice, int family, double shift, KnownTurns &turns)
    : directions(space.n_cells(), -1), levels(space.n_cells()), is_ghost(space.n_cells())
{
  // A ghost of finer cells needs the farthest of them, and finer runs may reach up to a cell farther.
  const double n_cells = ghosts_for(shift, 0) + (lattice.is_refined ? 1 : -0.9);
  if (const double reach = n_cells * Rows(lattice, family).cell_width();
      space.communicator().size() > 1 && reach > space.graph().reach())
    space.widen_halo(reach);

  rows = RunFinder(space, lattice, family, shift, turns).find();
  link_ranks(space, *this);
  for (const std::vector<Run> &row : rows)
    for (const Run &run : row)
      for (int c = run.first_source; c < run.end_source; ++c)
        run.cells[c].for_each_slot([&](int slot) {
          if (c >= run.first && c < run.end) {
            directions[slot] = run.cells[c].direction;
            levels[slot] = run.level;
          } else if (slot < space.n_cells())
            is_ghost[slot] = true;
        });
}

void SweepPlans::provide()
{
  for (int family = static_cast<int>(plans.size()); family < lattice.n_families(); ++family)
    plans.emplace_back(space, lattice, family, covered_shift, turns);
}

bool SweepPlans::provide_for(double shift)
{
  constexpr double farthest_travel = 1000; // In cells.
  shift = space.communicator().max(shift);
  if (!(shift < 2 * farthest_travel))
    throw NumericalError(text("the wind carries the air across more than ", farthest_travel, " cells"));
  // Some spare ghosts cost less than planning anew whenever the wind wavers.
  const int spare = ghosts_for(covered_shift, 0) - ghosts_for(shift, 0);
  const bool fits =
      lattice.is_refined ? shift <= covered_shift && covered_shift <= 2 * shift : spare == 0 || spare == 1;
  if (fits && !plans.empty())
    return false;
  if (!fits)
    covered_shift = lattice.is_refined ? 1.2 * shift : shift;
  plans.clear();
  provide();
  return true;
}

void refuse_crossing(const Space &space, std::optional<int> cell)
{
  const std::string place = cell ? space.domain().describe(space.chart(*cell).point({0, 0})) : "";
  if (const std::string first = space.communicator().first_text(place); !first.empty())
    throw NumericalError("trajectories cross near " + first);
}
} // namespace bora::internal
