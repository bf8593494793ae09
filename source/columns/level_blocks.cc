#include "columns/level_blocks.h"

#include "numerics/prefetch.h"
#include "numerics/tensor_product.h"
#include "numerics/transpose.h"

#include <algorithm>

namespace bora::internal
{
void LevelBlocks::reinit(const Space &space, int n_levels, int n_fields)
{
  packs = packs_for(n_levels);
  fields = n_fields;
  n_own = space.n_cells();
  for (int cell = 0; cell < space.n_cells(); ++cell)
    make_room(cell, space.size(Kind::velocity, cell));
}

void LevelBlocks::add_remote_cells(const SweepPlan &plan)
{
  for (std::size_t r = 0; r < plan.remote_sizes.size(); ++r)
    make_room(n_own + r, plan.remote_sizes[r]);
}

void LevelBlocks::make_room(std::size_t slot, int n)
{
  sizes.resize(std::max(sizes.size(), slot + 1));
  blocks.resize(sizes.size());
  sizes[slot] = n;
  blocks[slot].resize(start(n, packs, 0));
}

void LevelBlocks::load(const Space::Batch &batch, int node, const Pack *columns)
{
  const int n_levels = packs * lanes;
  for (int pack = 0; pack < packs; ++pack) {
    // Spare lanes go first, so that the last cell overwrites them.
    std::array<Pack *, lanes> cells{};
    for (std::size_t lane = 0; lane < lanes; ++lane)
      cells[lane] =
          &blocks[batch.cells[std::min(lane, batch.cells.size() - 1)]][start(batch.degree + 1, pack, node)];
    for (const Pack *cell : cells)
      prefetch_ahead(fields, cell);
    for (int f = 0, end = fields; f < end; ++f) {
      std::array<Pack, lanes> square;
      for (int i = 0; i < lanes; ++i)
        square[i] = columns[f * n_levels + pack * lanes + i];
      transpose(square);
      for (int lane = lanes - 1; lane >= 0; --lane)
        cells[lane][f] = square[lane];
    }
  }
}

void LevelBlocks::store(const Space::Batch &batch, int node, Pack *columns) const
{
  const int n_levels = packs * lanes;
  for (int pack = 0; pack < packs; ++pack) {
    std::array<const Pack *, lanes> cells{};
    for (std::size_t lane = 0; lane < lanes; ++lane)
      cells[lane] =
          &blocks[batch.cells[std::min(lane, batch.cells.size() - 1)]][start(batch.degree + 1, pack, node)];
    for (const Pack *cell : cells)
      prefetch_ahead(fields, cell);
    for (int f = 0, end = fields; f < end; ++f) {
      std::array<Pack, lanes> square;
      for (int lane = 0; lane < lanes; ++lane)
        square[lane] = cells[lane][f];
      transpose(square);
      for (int i = 0; i < lanes; ++i)
        columns[f * n_levels + pack * lanes + i] = square[i];
    }
  }
}

void LevelBlocks::resample(int slot, int n, Array<Pack> &copy) const
{
  static const auto matrices = table_by_size(2, max_size, [](int from) {
    return table_by_size(2, max_size, [from](int to) { return resampling(from, to); });
  });
  if (sizes[slot] == n) {
    copy = blocks[slot];
    return;
  }
  copy.resize(start(n, packs, 0));
  with_size<2, max_pressure_degree + 1>(sizes[slot], [&](auto constant) {
    constexpr int from = decltype(constant)::value;
    // Multiplies some lines of values that lie a stride apart, and stores them transposed.
    const auto multiply = [entries = matrices[from][n].data(), n](int n_lines, const Pack *in, int in_stride,
                                                                  Pack *out, int out_stride) {
      for (int l = 0; l < n_lines; ++l) {
        std::array<Pack, from> line;
        for (int k = 0; k < from; ++k)
          line[k] = in[(l * from + k) * in_stride];
        for (int i = 0; i < n; ++i)
          multiply_line<1, from>(
              entries + i * from, [&](int k) { return line[k]; },
              [&](int, const Pack &sum) { out[(i * n_lines + l) * out_stride] = sum; });
      }
    };
    BatchValues half_done;
    for (int pack = 0; pack < packs; ++pack)
      for (int f = 0; f < fields; ++f) {
        multiply(from, &blocks[slot][start(from, pack, 0) + f], fields, half_done.data(), 1);
        multiply(n, half_done.data(), 1, &copy[start(n, pack, 0) + f], fields);
      }
  });
}
} // namespace bora::internal
