#include "columns/level_sweeps.h"

#include "numerics/prefetch.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
constexpr std::array<Sweep, 2> box_sweeps{{{0, 1, 0.5}, {1, 1, 0.5}}};

/// SweepPlan::directions, in the lanes of a group of nodes.
template <typename Real>
PackOf<Real> directions_in(const Space::Batch &batch, const SweepPlan &plan)
{
  std::array<Real, lanes_of<Real>> values;
  for (std::size_t lane = 0; lane < values.size(); ++lane)
    values[lane] =
        static_cast<Real>(plan.directions[batch.cells[std::min(lane % lanes, batch.cells.size() - 1)]]);
  return PackOf<Real>::load_unaligned(values.data());
}
} // namespace

template <typename Real>
LevelSweeps<Real>::LevelSweeps(const Operators &operators, const Lattice &lattice, int n_levels,
                               LineTransport<Real> transport)
    : operators(operators), lattice(lattice), n_levels(n_levels), transport(std::move(transport))
{
  for (std::size_t s = 0; s < (lattice.is_cube ? cube_sweeps.size() : box_sweeps.size()); ++s)
    passes.push_back({lattice.is_cube ? cube_sweeps[s] : box_sweeps[s], {}, {}});
}

template <typename Real>
void LevelSweeps<Real>::divide_work(int count, int length)
{
  work.resize(std::max<std::size_t>(work.size(), count * length));
  lines.resize(count);
  for (int i = 0; i < count; ++i)
    lines[i] = &work[i * length];
}

template <typename Real>
void LevelSweeps<Real>::load(const std::vector<Role> &roles, const ColumnWork &set)
{
  fields.reinit(operators.space(), n_levels, static_cast<int>(roles.size()));
  vectors.clear();
  for (int f = 0; f < fields.n_fields() && lattice.is_cube; ++f)
    if (roles[f] == Role::first_component)
      vectors.push_back(f);

  divide_work(fields.n_fields(), fields.padded_levels());
  for_each_node_group<Real>(operators.space(), [&](const Space::Batch &batch, const Parts<Real> &nodes) {
    set(columns_over<Real>(batch, nodes), lines.data());
    fields.load(batch, nodes, work.data());
  });
}

template <typename Real>
void LevelSweeps<Real>::store(const ColumnWork &read)
{
  divide_work(fields.n_fields(), fields.padded_levels());
  for_each_node_group<Real>(operators.space(), [&](const Space::Batch &batch, const Parts<Real> &nodes) {
    fields.store(batch, nodes, work.data());
    read(columns_over<Real>(batch, nodes), lines.data());
  });
}

template <typename Real>
std::optional<int> LevelSweeps<Real>::carry(const Winds &winds, double length)
{
  if (plans.empty()) // The shifts are found along their rows.
    plans.provide_for(0);
  plans.provide_for(find_shifts(winds, length));
  share_shifts();

  crossing.reset();
  if (!lattice.is_cube)
    other_order = fields;
  std::for_each(passes.begin(), passes.end(), [&](const Pass &pass) { sweep(pass); });
  if (!lattice.is_cube) {
    std::swap(fields, other_order);
    std::for_each(passes.rbegin(), passes.rend(), [&](const Pass &pass) { sweep(pass); });
    for (int cell = 0; cell < operators.space().n_cells(); ++cell)
      for (std::size_t i = 0; i < fields[cell].size(); ++i)
        fields[cell][i] = 0.5 * (fields[cell][i] + other_order[cell][i]);
  }
  return crossing;
}

template <typename Real>
double LevelSweeps<Real>::find_shifts(const Winds &winds, double length)
{
  for (Pass &pass : passes)
    pass.shifts.reinit(operators.space(), n_levels, 1);
  const int stride = fields.padded_levels();
  divide_work(static_cast<int>(winds.size()) + 1, stride);
  Pack largest(0.);
  for_each_node_group<Real>(operators.space(), [&](const Space::Batch &batch, const Parts<Real> &nodes) {
    std::array<std::array<Pack, 2>, 2> metric; // From the wind's components to both directions' shifts.
    int part = 0;
    for (const std::size_t c : columns_over<Real>(batch, nodes)) {
      for (int i = 0; i < 4; ++i) {
        prefetch(winds[i]->column(c) + 2 * nodes.size() * n_levels, n_levels);
        set_part<Real>(lines[i], part, winds[i]->column(c), n_levels);
        const auto factor = length * pack_of(operators.flux_metric(i / 2, i % 2), c) /
                            pack_of(operators.area(Kind::velocity), c);
        set_part<Real>(&metric[i / 2][i % 2], part, &factor, 1);
      }
      ++part;
    }

    for (Pass &pass : passes) {
      const Pack direction = directions_in<Real>(batch, plans[pass.sweep.family]);
      if (all(direction < Pack(0.)))
        continue;
      const auto along_rows = [&](int component) {
        return select(direction == Pack(0.), metric[0][component],
                      select(direction == Pack(1.), metric[1][component], Pack(0.)));
      };
      const Pack along_u = along_rows(0);
      const Pack along_v = along_rows(1);
      const Pack early(static_cast<Real>(pass.sweep.wind_weights()[0]));
      const Pack late(static_cast<Real>(pass.sweep.wind_weights()[1]));
      Pack *const shift = lines.back();
      Pack largest_here = largest;
      for (const Pack *wind = work.data(), *end = wind + n_levels; wind < end; ++wind) {
        const Pack value = along_u * (early * wind[0] + late * wind[2 * stride]) +
                           along_v * (early * wind[stride] + late * wind[3 * stride]);
        largest_here = max(abs(value), largest_here);
        shift[wind + n_levels - end] = value;
      }
      largest = largest_here;
      pass.shifts.load(batch, nodes, shift);
    }
  });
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
  exchange.run(operators.space().communicator());
  for (Pass &pass : passes)
    pass.ghosts.request(plans[pass.sweep.family], pass.shifts, exchange);
  exchange.run(operators.space().communicator());
}

template <typename Real>
void LevelSweeps<Real>::sweep(const Pass &pass)
{
  const SweepPlan &plan = plans[pass.sweep.family];
  pass.ghosts.fetch(plan, fields, exchange);
  exchange.run(operators.space().communicator());
  for (const std::vector<SweepPlan::Run> &row : plan.rows) {
    const std::vector<CellBlocks> blocks = blocks_of(row, pass.shifts);
    const CellBlocks *cells = blocks.data();
    for (const SweepPlan::Run &run : row) {
      divide_work(2 * fields.n_fields(), static_cast<int>(run.cells.size()) * run.size + 1);
      // The results are those of one cell.
      for (int f = 1; f < fields.n_fields(); ++f)
        lines[fields.n_fields() + f] = lines[fields.n_fields()] + f * run.size;
      for (int pack = 0; pack < fields.n_packs(); ++pack)
        for (int line = 0; line < run.size; ++line)
          if (trace_line(run, cells, pack, line))
            carry_line(run, cells, pack, line);
      cells += run.cells.size();
    }
  }
}

template <typename Real>
auto LevelSweeps<Real>::blocks_of(const std::vector<SweepPlan::Run> &row, const LevelBlocks<Real> &shifts)
    -> std::vector<CellBlocks>
{
  std::size_t n_copies = 0;
  const auto copy_of = [&](const LevelBlocks<Real> &blocks, int slot, int n) {
    Array<Pack> &copy = n_copies < ghost_copies.size() ? ghost_copies[n_copies] : ghost_copies.emplace_back();
    ++n_copies;
    blocks.resample(slot, n, copy);
    return copy.data();
  };
  std::vector<CellBlocks> blocks;
  for (const SweepPlan::Run &run : row)
    for (int c = 0; c < static_cast<int>(run.cells.size()); ++c) {
      // The sweep works in place, so a run needs a copy of any source that another run will change.
      const SweepPlan::Cell &cell = run.cells[c];
      const bool differs = cell.size != run.size;
      const bool is_source = c >= run.first_source && c < run.end_source;
      const bool may_change =
          (c < run.first || c >= run.end) && row.size() > 1 && cell.slot < operators.space().n_cells();
      blocks.push_back({differs ? copy_of(shifts, cell.slot, run.size) : shifts[cell.slot].data(),
                        is_source && (differs || may_change) ? copy_of(fields, cell.slot, run.size)
                                                             : fields[cell.slot].data()});
    }
  return blocks;
}

template <typename Real>
bool LevelSweeps<Real>::trace_line(const SweepPlan::Run &run, const CellBlocks *cells, int pack, int line)
{
  const int n = run.size;
  const int n_cells = static_cast<int>(run.cells.size());
  while (static_cast<int>(edges.size()) <= n_cells)
    edges.push_back(2. * static_cast<double>(edges.size()));
  line_shifts.resize(std::max<std::size_t>(line_shifts.size(), 2 * n_cells * n + 1));
  Pack *const nodal = line_shifts.data();
  Pack *const continuous = nodal + n_cells * n;
  for (int c = 0; c < n_cells; ++c)
    read_shift(cells[c].shift, run.cells[c], n, pack, line, nodal + c * n);
  LineTransport<Real>::make_continuous(n, n_cells, nodal, continuous);
  if (transport.trace(
          n, {n_cells, edges.data(), continuous, run.first, run.end, run.first_source, run.end_source}))
    return true;

  const auto *fastest =
      std::max_element(nodal + run.first * n, nodal + run.end * n, [](const Pack &a, const Pack &b) {
        return largest_lane(abs(a)) < largest_lane(abs(b));
      });
  crossing = run.cells[(fastest - nodal) / n].slot;
  return false;
}

// A cell's values are read when they are first needed, and its results are written at once. The traffic with
// memory is thus spread over the arithmetic, which hides it.
template <typename Real>
void LevelSweeps<Real>::carry_line(const SweepPlan::Run &run, const CellBlocks *cells, int pack, int line)
{
  const int n = run.size;
  const int count = fields.n_fields();
  const std::ptrdiff_t stride = static_cast<std::ptrdiff_t>(run.cells.size()) * n + 1;
  Pack *const sources = lines[0];
  Pack *const results = lines[count];
  const std::array<double, 2> *turns = run.turns.data() + (vectors.empty() ? 0 : line * (stride - 1));
  const auto first_node = [&](int c, int in_pack, int on_line) {
    return cells[c].fields + fields.start(n, in_pack, run.cells[c].node(n, on_line, 0));
  };

  const auto gather = [&](int c) {
    const Pack *values = first_node(c, pack, line);
    const int step = run.cells[c].step(n) * count;
    for (int along = 0, i = c * n; along < n; ++along, ++i) {
      for (int f = 0; f < count; ++f)
        sources[f * stride + i] = values[along * step + f];
      for (const int f : vectors)
        turn(sources[f * stride + i], sources[(f + 1) * stride + i], static_cast<Real>(turns[i][0]),
             static_cast<Real>(turns[i][1]));
    }
  };
  const auto scatter = [&](int c) {
    Pack *values = first_node(c, pack, line);
    const int step = run.cells[c].step(n) * count;
    for (int along = 0, i = c * n; along < n; ++along, ++i) {
      for (const int f : vectors)
        turn(results[f * n + along], results[(f + 1) * n + along], static_cast<Real>(turns[i][0]),
             static_cast<Real>(-turns[i][1]));
      for (int f = 0; f < count; ++f)
        values[along * step + f] = results[f * n + along];
    }
  };
  const int next_line = (line + 1) % n;
  const int next_pack = std::min(next_line == 0 ? pack + 1 : pack, fields.n_packs() - 1);
  const auto prefetch_next_line = [&](int c) __attribute__((always_inline))
  {
    const Pack *shift = cells[c].shift + next_pack * n * n + run.cells[c].node(n, next_line, 0);
    const Pack *values = first_node(c, next_pack, next_line);
    for (int along = 0, step = run.cells[c].step(n); along < n; ++along) {
      prefetch(shift + along * step, 1);
      prefetch(values + along * step * count, count);
    }
  };

  // The ghosts after a closed row are its first cells, so they are read before those change.
  for (int c = run.end; c <= transport.sources_of(run.end - 1).last; ++c)
    gather(c);
  int next = std::min(run.first, transport.sources_of(run.first).first);
  for (int c = run.first; c < run.end; ++c) {
    for (; next <= std::clamp(transport.sources_of(c).last, c, run.end - 1); ++next)
      gather(next);
    prefetch_next_line(c);
    transport.carry(c, c + 1, {count, lines.data(), lines.data() + count});
    scatter(c);
  }
}

template class LevelSweeps<double>;
template class LevelSweeps<float>;
} // namespace bora::internal
