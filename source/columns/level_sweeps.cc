#include "columns/level_sweeps.h"

#include "numerics/prefetch.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
template <typename Real>
LevelSweeps<Real>::LevelSweeps(const BasicColumns<Real> &columns, const Lattice &lattice, bool alternates,
                               const LineTransport<Real> &transport)
    : columns(columns), lattice(lattice), alternates(alternates),
      transports(BlockShape<Real>(columns.space().max_degree() + 1, columns.n_levels()).row, transport)
{
  if (lattice.is_cube && !alternates)
    for (const Sweep &sweep : cube_sweeps)
      passes.push_back({sweep, {}, {}});
  else
    for (int family = 0; family < (lattice.is_cube ? 3 : 2); ++family)
      passes.push_back({{family, 1, 0.5}, {}, {}});
}

template <typename Real>
void LevelSweeps<Real>::visit_row(const Space::Batch &batch, int row, const ColumnWork &visit)
{
  const int n = batch.degree + 1;
  const int stride = LevelBlocks<Real>::column_stride(n, columns.n_levels());
  pointers.resize(fields.n_fields());
  for (int node = 0; node < n; ++node) {
    for (int f = 0; f < fields.n_fields(); ++f)
      pointers[f] = &work[f * stride + node * columns.n_levels()];
    visit(batch.first_pack + row * n + node, pointers.data());
  }
}

template <typename Real>
void LevelSweeps<Real>::load(const std::vector<Role> &roles, const ColumnWork &set)
{
  const Space &space = columns.space();
  const auto count = static_cast<int>(roles.size());
  std::vector<int> vectors;
  for (int f = 0; f < count && space.domain().is_curved(); ++f)
    if (roles[f] == Role::first_component)
      vectors.push_back(f);
  fields.reinit(space, columns.n_levels(), count, vectors);
  if (takes_mean())
    other_order.reinit(space, columns.n_levels(), count, vectors);

  grow(work, count * LevelBlocks<Real>::column_stride(space.max_degree() + 1, columns.n_levels()));
  for (const Space::Batch &batch : space.batches(precision_of<Real>))
    for (int row = 0; row <= batch.degree; ++row) {
      visit_row(batch, row, set);
      fields.load(batch, row, work.data());
    }
}

template <typename Real>
void LevelSweeps<Real>::store(const ColumnWork &read)
{
  for (const Space::Batch &batch : columns.space().batches(precision_of<Real>))
    for (int row = 0; row <= batch.degree; ++row) {
      fields.store(batch, row, work.data(), takes_mean() ? &other_order : nullptr);
      visit_row(batch, row, read);
    }
}

template <typename Real>
std::optional<int> LevelSweeps<Real>::carry(const StageWind<Real> &wind)
{
  plans.provide(); // The shifts are found along their rows.
  plans.provide_for(find_shifts(wind));
  share_shifts();

  crossing.reset();
  const Route in_place{&fields, &fields};
  if (takes_mean()) {
    sweep(passes[0], {{&fields, &other_order}});
    sweep(passes[1], {in_place, {&other_order, &other_order}});
    sweep(passes[0], {in_place});
  } else
    for (std::size_t p = 0; p < passes.size(); ++p)
      sweep(passes[alternates && wind.is_reversed ? passes.size() - 1 - p : p], {in_place});
  return crossing;
}

template <typename Real>
double LevelSweeps<Real>::find_shifts(const StageWind<Real> &wind)
{
  for (Pass &pass : passes)
    pass.shifts.reinit(columns.space(), columns.n_levels(), 1);
  double largest = 0;
  for (const Space::Batch &batch : columns.space().batches(precision_of<Real>))
    for (Pass &pass : passes)
      largest = std::max(find_shifts(wind, batch, pass), largest);
  return largest;
}

template <typename Real>
double LevelSweeps<Real>::find_shifts(const StageWind<Real> &wind, const Space::Batch &batch, Pass &pass)
{
  Pack direction;
  Pack width; // Of each cell, in unrefined ones.
  for (std::size_t lane = 0; lane < lanes_of<Real>; ++lane) {
    const int cell = batch.cells[std::min(lane, batch.cells.size() - 1)];
    as_numbers(&direction)[lane] = static_cast<Real>(plans[pass.sweep.family].directions[cell]);
    as_numbers(&width)[lane] = std::ldexp(Real(1), -plans[pass.sweep.family].levels[cell]);
  }
  if (all(direction < Pack(0.)))
    return 0;

  const double share = wind.shares[0] + pass.sweep.between * (wind.shares[1] - wind.shares[0]);
  const Pack first = pass.sweep.fraction * wind.length * (1 - share) * width;
  const Pack second = pass.sweep.fraction * wind.length * share * width;
  const int n = batch.degree + 1;
  const int n_levels = columns.n_levels();
  Pack largest(0.);
  for (int row = 0; row < n; ++row) {
    Pack *shift = work.data();
    for (std::size_t c = batch.first_pack + row * n, end = c + n; c < end; ++c) {
      const auto along_rows = [&](int axis) {
        return select(direction == Pack(0.), columns.levels().reference_slope(c, 0, axis),
                      select(direction == Pack(1.), columns.levels().reference_slope(c, 1, axis), Pack(0.)));
      };
      const Pack along_u = along_rows(0);
      const Pack along_v = along_rows(1);
      const std::array<const Pack *, 2> u{wind.winds[0][0].column(c), wind.winds[1][0].column(c)};
      const std::array<const Pack *, 2> v{wind.winds[0][1].column(c), wind.winds[1][1].column(c)};
      for (int k = 0; k < n_levels; ++k, ++shift) {
        *shift =
            along_u * (first * u[0][k] + second * u[1][k]) + along_v * (first * v[0][k] + second * v[1][k]);
        largest = max(abs(*shift), largest);
      }
    }
    pass.shifts.load(batch, row, work.data());
  }
  return largest_lane(largest);
}

template <typename Real>
void LevelSweeps<Real>::share_shifts()
{
  for (Pass &pass : passes) {
    pass.shifts.add_remote_cells(plans[pass.sweep.family]);
    plans[pass.sweep.family].fetch(
        exchange, [&](int slot) { return std::pair(pass.shifts[slot].data(), pass.shifts[slot].size()); });
  }
  exchange.run(columns.space().communicator());
  for (Pass &pass : passes)
    pass.ghosts.request(plans[pass.sweep.family], pass.shifts, exchange);
  exchange.run(columns.space().communicator());
}

template <typename Real>
void LevelSweeps<Real>::sweep(const Pass &pass, const std::vector<Route> &routes)
{
  const SweepPlan &plan = plans[pass.sweep.family];
  for (const Route &route : routes)
    pass.ghosts.fetch(plan, *route.from, exchange);
  exchange.run(columns.space().communicator());

  for (const std::vector<SweepPlan::Run> &row : plan.rows)
    for (const SweepPlan::Run &run : row)
      if (trace(run, pass.shifts))
        carry(run, plan, routes);
  for (const Route &route : routes)
    route.to->commit();
}

template <typename Real>
bool LevelSweeps<Real>::trace(const SweepPlan::Run &run, const LevelBlocks<Real> &shifts)
{
  const int n = run.size;
  const int n_cells = static_cast<int>(run.cells.size());
  const double width = std::ldexp(2., -run.level);
  edges.resize(n_cells + 1);
  for (int edge = 0; edge <= n_cells; ++edge)
    edges[edge] = width * edge;

  line_shifts.read(shifts, run.cells.data(), n_cells, n);
  for (int pack = 0; pack < BlockShape<Real>(n, columns.n_levels()).row; ++pack) {
    const Pack *shift = line_shifts.continuous(pack);
    if (transports[pack].trace(
            n, {n_cells, edges.data(), shift, run.first, run.end, run.first_source, run.end_source}))
      continue;
    const Pack *fastest =
        std::max_element(shift + run.first * n, shift + run.end * n, [](const Pack &a, const Pack &b) {
          return largest_lane(abs(a)) < largest_lane(abs(b));
        });
    crossing = run.cells[(fastest - shift) / n].slot;
    return false;
  }
  return true;
}

// The sources pass through a ring of as many cells as any cell needs. Each is read before it is overwritten.
template <typename Real>
void LevelSweeps<Real>::carry(const SweepPlan::Run &run, const SweepPlan &plan,
                              const std::vector<Route> &routes)
{
  const BlockShape<Real> shape(run.size, columns.n_levels());
  typename LineTransport<Real>::Range needed{run.first, run.end - 1};
  int behind = 0;
  int ahead = 0;
  for (int pack = 0; pack < shape.row; ++pack)
    for (int c = run.first; c < run.end; ++c) {
      const auto [first, last] = transports[pack].sources_of(c);
      needed = {std::min(needed.first, first), std::max(needed.last, last)};
      behind = std::max(behind, c - first);
      ahead = std::max(ahead, last - c);
    }

  const int per_route = fields.n_fields() * shape.field;
  const int count = static_cast<int>(routes.size()) * fields.n_fields();
  const int per_cell = count * shape.field;
  const int ring = behind + 1 + ahead;
  grow(work, (ring + 1) * per_cell);
  Pack *const results = &work[ring * per_cell];
  cell_starts.resize(run.cells.size());
  for (int c = needed.first; c <= needed.last; ++c)
    cell_starts[c] = c % ring * per_cell;
  is_present.resize(run.cells.size() * count);
  is_carried.resize(count);

  int next = needed.first;
  for (int c = run.first; c < run.end; ++c) {
    for (; next <= std::min(c + ahead, needed.last); ++next)
      for (std::size_t r = 0; r < routes.size(); ++r)
        routes[r].from->read(run.cells[next], run.size, &work[cell_starts[next] + r * per_route],
                             &is_present[next * count + r * fields.n_fields()]);
    coming.clear();
    for (std::size_t r = 0; next <= needed.last && r < routes.size(); ++r)
      coming.push_back((*routes[r].from)[run.cells[next].slot].data());

    // A field that is absent from the cell and from all its sources, such as rain, can stay as it is.
    const auto is_deferred = [&](const Route &route) {
      return route.to == route.from && plan.is_ghost[run.cells[c].slot];
    };
    std::fill(is_carried.begin(), is_carried.end(), routes[0].to != routes[0].from || is_deferred(routes[0]));
    for (int source = std::max(c - behind, needed.first); source < next; ++source)
      for (int f = 0; f < count; ++f)
        is_carried[f] = is_carried[f] != 0 || is_present[source * count + f] != 0;
    carry_cell(c, shape, results);
    for (std::size_t r = 0; r < routes.size(); ++r)
      routes[r].to->write(run.cells[c], results + r * per_route, &is_carried[r * fields.n_fields()],
                          is_deferred(routes[r]));
  }
}

template <typename Real>
void LevelSweeps<Real>::carry_cell(int c, const BlockShape<Real> &shape, Pack *results)
{
  pointers.clear();
  for (Pack *first : {work.data(), results})
    for (std::size_t f = 0; f < is_carried.size(); ++f)
      if (is_carried[f] != 0)
        pointers.push_back(first + f * shape.field);
  const int count = static_cast<int>(pointers.size() / 2);
  const int per_route = fields.n_fields() * shape.field;
  for (int pack = 0; pack < shape.row; ++pack) {
    for (const Pack *block : coming)
      prefetch(block + pack * per_route / shape.row, per_route / shape.row);
    transports[pack].carry(c, c + 1,
                           {count, pointers.data(), pointers.data() + count, shape.row, cell_starts.data()});
    for (Pack *&pointer : pointers)
      ++pointer;
  }
}

template class LevelSweeps<double>;
template class LevelSweeps<float>;
} // namespace bora::internal
