#include "columns/level_blocks.h"

#include "numerics/prefetch.h"
#include "numerics/tensor_product.h"
#include "numerics/transpose.h"

#include <algorithm>

namespace bora::internal
{
template <typename Real>
void LevelBlocks<Real>::reinit(const Space &space, int n_levels, int n_fields)
{
  levels = n_levels;
  packs = (n_levels + lanes_of<Real> - 1) / lanes_of<Real>;
  fields = n_fields;
  n_own = space.n_cells();
  for (int cell = 0; cell < space.n_cells(); ++cell)
    make_room(cell, space.size(Kind::velocity, cell));
}

template <typename Real>
void LevelBlocks<Real>::add_remote_cells(const SweepPlan &plan)
{
  for (std::size_t r = 0; r < plan.remote_sizes.size(); ++r)
    make_room(n_own + r, plan.remote_sizes[r]);
}

template <typename Real>
void LevelBlocks<Real>::make_room(std::size_t slot, int n)
{
  sizes.resize(std::max(sizes.size(), slot + 1));
  blocks.resize(sizes.size());
  sizes[slot] = n;
  blocks[slot].resize(start(n, packs, 0));
}

template <typename Real>
auto LevelBlocks<Real>::by_lane(const Space::Batch &batch, const Parts<Real> &nodes, int pack)
    -> std::array<Pack *, lanes_of<Real>>
{
  std::array<Pack *, lanes_of<Real>> places{};
  for (std::size_t lane = 0; lane < places.size(); ++lane) {
    const int cell = batch.cells[std::min(lane % lanes, batch.cells.size() - 1)];
    places[lane] = &blocks[cell][start(batch.degree + 1, pack, nodes[lane / lanes])];
    prefetch(places[lane] + 2 * nodes.size() * fields, fields);
  }
  return places;
}

template <typename Real>
void LevelBlocks<Real>::load(const Space::Batch &batch, const Parts<Real> &nodes, Pack *columns)
{
  constexpr int width = lanes_of<Real>;
  const int stride = padded_levels();
  const int count = fields;
  for (Pack *column = columns; column < columns + count * stride; column += stride)
    std::fill(column + levels, column + stride, column[levels - 1]);
  for (int pack = 0; pack < packs; ++pack) {
    const auto places = by_lane(batch, nodes, pack);
    for (int f = 0; f < count; ++f) {
      std::array<Pack, width> square;
#pragma GCC unroll 16
      for (int i = 0; i < width; ++i)
        square[i] = columns[f * stride + pack * width + i];
      transpose(square);
      // Spare lanes go first, so that the last cell overwrites them.
#pragma GCC unroll 16
      for (int lane = width - 1; lane >= 0; --lane)
        places[lane][f] = square[lane];
    }
  }
}

template <typename Real>
void LevelBlocks<Real>::store(const Space::Batch &batch, const Parts<Real> &nodes, Pack *columns)
{
  constexpr int width = lanes_of<Real>;
  const int stride = padded_levels();
  const int count = fields;
  for (int pack = 0; pack < packs; ++pack) {
    const auto places = by_lane(batch, nodes, pack);
    for (int f = 0; f < count; ++f) {
      std::array<Pack, width> square;
#pragma GCC unroll 16
      for (int lane = 0; lane < width; ++lane)
        square[lane] = places[lane][f];
      transpose(square);
#pragma GCC unroll 16
      for (int i = 0; i < width; ++i)
        columns[f * stride + pack * width + i] = square[i];
    }
  }
}

template <typename Real>
void LevelBlocks<Real>::resample(int slot, int n, Array<Pack> &copy) const
{
  static const auto matrices = table_by_size(2, max_size, [](int from) {
    return table_by_size(2, max_size, [from](int to) {
      const Matrix matrix = resampling(from, to);
      return std::vector<Real>(matrix.data(), matrix.data() + from * to);
    });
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
    std::array<Pack, max_size * max_size> half_done;
    for (int pack = 0; pack < packs; ++pack)
      for (int f = 0; f < fields; ++f) {
        multiply(from, &blocks[slot][start(from, pack, 0) + f], fields, half_done.data(), 1);
        multiply(n, half_done.data(), 1, &copy[start(n, pack, 0) + f], fields);
      }
  });
}

template class LevelBlocks<double>;
template class LevelBlocks<float>;
} // namespace bora::internal
