#include "columns/level_sweeps.h"

#include "numerics/tensor_product.h"
#include "numerics/transpose.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
constexpr int n_shifts = 4;
} // namespace

LevelSweeps::LevelSweeps(const Operators &operators, const Lattice &lattice, LineTransport transport)
    : operators(operators), lattice(lattice), transport(std::move(transport))
{
}

std::optional<int> LevelSweeps::carry(VolumeFields &fields, const Winds &winds, double length)
{
  n_fields = static_cast<int>(fields.size());
  n_packs = packs_for(fields.front().n_levels());
  vectors.clear();
  for (int f = 0; f < n_fields && lattice.is_cube; ++f)
    if (fields[f].role() == Role::first_component)
      vectors.push_back(f);
  crossing.reset();

  const double largest_shift = operators.space().communicator().max(load(fields, winds, length));
  const std::optional<int> needed = SweepPlan::ghosts_for(largest_shift);
  if (!needed)
    return 0;
  plan(*needed);

  if (lattice.is_cube) {
    for (const Sweep &next : cube_sweeps)
      sweep(next);
  } else {
    second_order = blocks;
    for (const int family : {0, 1}) {
      sweep({family, 1, 0.5});
      sweep({1 - family, 1, 0.5});
      std::swap(blocks, second_order);
    }
    for (int cell = 0; cell < operators.space().n_cells(); ++cell)
      for (std::size_t i = 0; i < blocks[cell].size(); ++i)
        blocks[cell][i] = 0.5 * (blocks[cell][i] + second_order[cell][i]);
  }
  store(fields);
  return crossing;
}

double LevelSweeps::load(const VolumeFields &fields, const Winds &winds, double length)
{
  const Space &space = operators.space();
  const int n_levels = fields.front().n_levels();
  const int width = n_fields + n_shifts;
  blocks.resize(std::max<std::size_t>(blocks.size(), space.n_cells()));
  Pack largest(0.);
  for (const Space::Batch &batch : space.batches()) {
    const int n_nodes = (batch.degree + 1) * (batch.degree + 1);
    for (const int cell : batch.cells)
      blocks[cell].resize(n_packs * n_nodes * width);
    for (int node = 0; node < n_nodes; ++node) {
      const std::size_t c = batch.start(Kind::pressure) / lanes + node;
      const auto scatter = [&](int entry, const auto &at_level) {
        for (int pack = 0; pack < n_packs; ++pack) {
          std::array<Pack, lanes> square;
          for (int i = 0; i < lanes; ++i)
            square[i] = at_level(std::min(pack * lanes + i, n_levels - 1));
          transpose(square);
          for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
            blocks[batch.cells[lane]][(pack * n_nodes + node) * width + entry] = square[lane];
        }
      };
      for (int f = 0; f < n_fields; ++f)
        scatter(f, [column = fields[f].column(c)](int k) { return column[k]; });

      const auto here = [c](const auto &nodal) { return as_packs(nodal.data())[c]; };
      const Pack scale = length / here(operators.area(Kind::velocity));
      for (int s = 0; s < n_shifts; ++s) {
        const Pack along_u = scale * here(operators.flux_metric(s % 2, 0));
        const Pack along_v = scale * here(operators.flux_metric(s % 2, 1));
        scatter(n_fields + s,
                [&, u = winds[s / 2 * 2]->column(c), v = winds[s / 2 * 2 + 1]->column(c)](int k) {
                  const Pack shift = along_u * u[k] + along_v * v[k];
                  largest = max(largest, abs(shift));
                  return shift;
                });
      }
    }
  }
  return largest_lane(largest);
}

void LevelSweeps::store(VolumeFields &fields) const
{
  const int n_levels = fields.front().n_levels();
  const int width = n_fields + n_shifts;
  for (const Space::Batch &batch : operators.space().batches()) {
    const int n_nodes = (batch.degree + 1) * (batch.degree + 1);
    std::array<const Pack *, lanes> cells{};
    for (std::size_t lane = 0; lane < lanes; ++lane)
      cells[lane] = blocks[batch.cells[std::min(lane, batch.cells.size() - 1)]].data();
    for (int node = 0; node < n_nodes; ++node)
      for (int f = 0; f < n_fields; ++f) {
        Pack *column = fields[f].column(batch.start(Kind::pressure) / lanes + node);
        for (int pack = 0; pack < n_packs; ++pack) {
          std::array<Pack, lanes> square;
          for (int lane = 0; lane < lanes; ++lane)
            square[lane] = cells[lane][(pack * n_nodes + node) * width + f];
          transpose(square);
          for (int i = 0; i < lanes; ++i)
            if (pack * lanes + i < n_levels)
              column[pack * lanes + i] = square[i];
        }
      }
  }
}

void LevelSweeps::plan(int needed)
{
  if (!plans.empty() && needed == n_ghosts)
    return;
  n_ghosts = needed;
  plans.clear();
  for (int family = 0; family < lattice.n_families(); ++family)
    plans.emplace_back(operators.space(), lattice, family, n_ghosts);
}

void LevelSweeps::fetch(const SweepPlan &plan)
{
  const Space &space = operators.space();
  blocks.resize(std::max(blocks.size(), space.n_cells() + plan.remote_sizes.size()));
  for (std::size_t r = 0; r < plan.remote_sizes.size(); ++r)
    blocks[space.n_cells() + r].resize(n_packs * plan.remote_sizes[r] * plan.remote_sizes[r] *
                                       (n_fields + n_shifts));

  plan.fetch(space.communicator(), messages, [&](int slot) {
    return SweepPlan::Values{as_numbers(blocks[slot].data()), blocks[slot].size() * lanes};
  });
}

void LevelSweeps::copy_ghost(const SweepPlan::Cell &cell, int size, int first_entry, Block &copy) const
{
  static const auto matrices = table_by_size(2, max_size, [](int from) {
    return table_by_size(2, max_size, [from](int to) { return resampling(from, to); });
  });
  const Block &block = blocks[cell.slot];
  const int width = n_fields + n_shifts;
  if (cell.size == size) {
    copy = block;
    return;
  }
  copy.resize(n_packs * size * size * width);
  const Matrix &matrix = matrices[cell.size][size];
  const int direction = cell.direction;
  with_size<2, max_pressure_degree + 1>(cell.size, [&](auto constant) {
    constexpr int from = decltype(constant)::value;
    // Multiplies some lines of values that lie a stride apart, and stores them transposed.
    const auto multiply = [entries = matrix.data(), size](int n_lines, const Pack *in, int in_stride,
                                                          Pack *out, int out_stride) {
      for (int l = 0; l < n_lines; ++l) {
        std::array<Pack, from> line;
        for (int k = 0; k < from; ++k)
          line[k] = in[(l * from + k) * in_stride];
        for (int i = 0; i < size; ++i)
          multiply_line<1, from>(
              entries + i * from, [&](int k) { return line[k]; },
              [&](int, const Pack &sum) { out[(i * n_lines + l) * out_stride] = sum; });
      }
    };
    BatchValues half_done;
    for (int pack = 0; pack < n_packs; ++pack)
      for (int entry = first_entry; entry < width; ++entry)
        if (entry < n_fields || (entry - n_fields) % 2 == direction) {
          multiply(from, &block[pack * from * from * width + entry], width, half_done.data(), 1);
          multiply(size, half_done.data(), 1, &copy[pack * size * size * width + entry], width);
        }
  });
}

void LevelSweeps::sweep(const Sweep &next)
{
  const SweepPlan &plan = plans[next.family];
  fetch(plan);
  const std::array<double, 2> weights = next.wind_weights();
  std::vector<Pack *> cells;
  for (const std::vector<SweepPlan::Run> &row : plan.rows) {
    // The sweep works in place, so a run needs a copy of any ghost that another run will change.
    ghosts.resize(std::max<std::size_t>(ghosts.size(), 2 * n_ghosts * row.size()));
    auto ghost = ghosts.begin();
    cells.clear();
    for (const SweepPlan::Run &run : row)
      for (int c = 0; c < static_cast<int>(run.cells.size()); ++c) {
        const SweepPlan::Cell &cell = run.cells[c];
        const bool is_source = c >= run.first_source && c < run.end_source;
        const bool may_change = is_source && row.size() > 1 && cell.slot < operators.space().n_cells();
        const bool is_copied = (c < run.first || c >= run.end) && (may_change || cell.size != run.size);
        if (is_copied)
          copy_ghost(cell, run.size, is_source ? 0 : n_fields, *ghost);
        cells.push_back(is_copied ? ghost++->data() : blocks[cell.slot].data());
      }

    Pack *const *run_cells = cells.data();
    for (const SweepPlan::Run &run : row) {
      for (int pack = 0; pack < n_packs; ++pack)
        for (int line = 0; line < run.size; ++line)
          sweep_line(run, run_cells, line, pack, weights);
      run_cells += run.cells.size();
    }
  }
}

void LevelSweeps::sweep_line(const SweepPlan::Run &run, Pack *const *cells, int line, int pack,
                             const std::array<double, 2> &weights)
{
  const int n = run.size;
  const int n_cells = static_cast<int>(run.cells.size());
  const int count = n_fields;
  const std::size_t stride = n_cells * n + 1;
  while (static_cast<int>(edges.size()) <= n_cells)
    edges.push_back(2. * static_cast<double>(edges.size()));
  work.resize(std::max(work.size(), (2 * count + 2) * stride));
  line_fields.resize(2 * count);
  for (int f = 0; f < 2 * count; ++f)
    line_fields[f] = &work[f * stride];
  Pack *const sources = work.data();
  Pack *const results = sources + count * stride;
  Pack *const nodal_shift = results + count * stride;
  Pack *const shift = nodal_shift + stride;
  const std::array<double, 2> *turns = run.turns.data() + (vectors.empty() ? 0 : line * n_cells * n);
  const auto entries = [&](int c, int along) {
    return cells[c] + (pack * n * n + run.cells[c].node(n, line, along)) * (count + n_shifts);
  };

  for (int c = 0; c < n_cells; ++c) {
    const SweepPlan::Cell &cell = run.cells[c];
    const double sign = cell.is_backward ? -1 : 1;
    const int n_copied = c >= run.first_source && c < run.end_source ? count : 0;
    for (int along = 0, i = c * n; along < n; ++along, ++i) {
      const Pack *values = entries(c, along);
      nodal_shift[i] = (sign * weights[0]) * values[count + cell.direction] +
                       (sign * weights[1]) * values[count + 2 + cell.direction];
      for (int f = 0; f < n_copied; ++f)
        sources[f * stride + i] = values[f];
    }
  }
  for (const int f : vectors)
    for (int i = run.first_source * n; i < run.end_source * n; ++i)
      turn(sources[f * stride + i], sources[(f + 1) * stride + i], turns[i][0], turns[i][1]);

  LineTransport::make_continuous(n, n_cells, nodal_shift, shift);
  if (!transport.carry(n, {n_cells, edges.data(), shift, run.first, run.end, run.first_source, run.end_source,
                           count, line_fields.data(), line_fields.data() + count})) {
    const auto fastest = std::max_element(
        nodal_shift + run.first * n, nodal_shift + run.end * n,
        [](const Pack &a, const Pack &b) { return largest_lane(abs(a)) < largest_lane(abs(b)); });
    crossing = run.cells[(fastest - nodal_shift) / n].slot;
    return;
  }

  for (const int f : vectors)
    for (int i = run.first * n; i < run.end * n; ++i)
      turn(results[f * stride + i], results[(f + 1) * stride + i], turns[i][0], -turns[i][1]);
  for (int c = run.first; c < run.end; ++c)
    for (int along = 0; along < n; ++along) {
      Pack *values = entries(c, along);
      for (int f = 0; f < count; ++f)
        values[f] = results[f * stride + c * n + along];
    }
}
} // namespace bora::internal
