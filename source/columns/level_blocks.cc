#include "columns/level_blocks.h"

#include "numerics/prefetch.h"
#include "numerics/tensor_product.h"
#include "numerics/transpose.h"
#include "transport/line_transport.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Where a source holds what belongs to each node of each row of a target.
struct Walk
{
  std::ptrdiff_t operator()(int row, int node) const { return first + row * per_row + node * per_node; }

  std::ptrdiff_t first;
  std::ptrdiff_t per_row;
  std::ptrdiff_t per_node;
};

/// Through a source with these steps along the sweep and across it, in the order of a @p cell's lines.
Walk reversing(const SweepPlan::Cell &cell, int n, std::ptrdiff_t along, std::ptrdiff_t across)
{
  return {(n - 1) * ((cell.is_backward ? along : 0) + (cell.is_mirrored ? across : 0)),
          cell.is_backward ? -along : along, cell.is_mirrored ? -across : across};
}

/// The same in the order of its block.
Walk into_block(const SweepPlan::Cell &cell, int n, std::ptrdiff_t along, std::ptrdiff_t across)
{
  Walk walk = reversing(cell, n, along, across);
  if (cell.direction == 0)
    std::swap(walk.per_row, walk.per_node);
  return walk;
}

/// Copies between a block and its lines, and turns the vectors by `sense` times the angles.
template <typename Real>
struct Reordering
{
  using Pack = PackOf<Real>;

  void run(const std::vector<bool> &begins_vector, const char *is_present, const Pack *from, Pack *to) const
  {
    with_size<2, max_pressure_degree + 1>(shape.n, [&](auto size) {
      for (std::size_t f = 0; f < begins_vector.size(); f += begins_vector[f] ? 2 : 1)
        if (begins_vector[f])
          copy<decltype(size)::value, 2>(as_numbers(from + f * shape.field),
                                         as_numbers(to + f * shape.field));
        else if (is_present[f] != 0)
          copy<decltype(size)::value, 1>(as_numbers(from + f * shape.field),
                                         as_numbers(to + f * shape.field));
    });
  }

  // A node's last pack spills into the next node, so it goes first, and the nodes ascend.
  template <int n, int n_components>
  void copy(const Real *from, Real *to) const
  {
    const Reordering own = *this; // Which the stores cannot alias.
    const int second = own.shape.field * lanes_of<Real>;
    for (int level = (own.n_levels - 1) / lanes_of<Real> * lanes_of<Real>; level >= 0;
         level -= lanes_of<Real>)
      for (int row = 0; row < n; ++row)
#pragma GCC unroll 8
        for (int node = 0; node < n; ++node) {
          const Real *source = from + own.values(row, node) + level;
          Real *target = to + row * own.shape.row * lanes_of<Real> + node * own.n_levels + level;
          Pack u = Pack::load_unaligned(source);
          if constexpr (n_components == 2) {
            Pack v = Pack::load_unaligned(source + second);
            const auto [cosine, sine] = own.turns[own.angles(row, node)];
            turn(u, v, static_cast<Real>(cosine), static_cast<Real>(own.sense * sine));
            v.store_unaligned(target + second);
          }
          u.store_unaligned(target);
        }
  }

  BlockShape<Real> shape;
  int n_levels;
  Walk values;
  const std::array<double, 2> *turns;
  Walk angles;
  double sense;
};

const std::array<double, 2> *turns_of(const SweepPlan::Cell &cell)
{
  return cell.turns != nullptr ? cell.turns->data() : nullptr;
}

/// Hands `store(i, value)` the product of a @p matrix, which has @p n columns, with the packs `load(k)`.
template <int n, typename Real, typename Load, typename Store>
[[gnu::always_inline]] inline void multiply_rows(const KernelMatrix &matrix, const Load &load,
                                                 const Store &store)
{
  std::array<PackOf<Real>, n> line;
#pragma GCC unroll 16
  for (int k = 0; k < n; ++k)
    line[k] = load(k);
  const Real *row = entries<Real>(matrix);
  for (int i = 0, end = matrix.rows(); i < end; ++i, row += n)
    multiply_line<1, n>(
        row, [&](int k) { return line[k]; }, [&](int, const PackOf<Real> &sum) { store(i, sum); });
}
} // namespace

template <typename Real>
void LevelBlocks<Real>::reinit(const Space &space, int n_levels, int n_fields,
                               const std::vector<int> &vectors)
{
  levels = n_levels;
  fields = n_fields;
  begins_vector.assign(n_fields, false);
  for (const int f : vectors)
    begins_vector[f] = true;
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
  blocks[slot].resize(fields * BlockShape<Real>(n, levels).field);
}

template <typename Real>
void LevelBlocks<Real>::load(const Space::Batch &batch, int row, const Pack *columns)
{
  constexpr int width = lanes_of<Real>;
  const BlockShape<Real> layout(batch.degree + 1, levels);
  std::array<Pack *, width> places;
  for (std::size_t lane = 0; lane < width; ++lane)
    places[lane] = &blocks[batch.cells[std::min(lane, batch.cells.size() - 1)]][row * layout.row];
  for (int f = 0, count = fields; f < count; ++f)
    for (int pack = f * layout.field, end = pack + layout.row; pack < end; ++pack, columns += width) {
      std::array<Pack, width> square;
#pragma GCC unroll 16
      for (int i = 0; i < width; ++i)
        square[i] = columns[i];
      transpose(square);
      // Spare lanes go first, so that the last cell overwrites them.
#pragma GCC unroll 16
      for (int lane = width - 1; lane >= 0; --lane) {
        prefetch(places[lane] + pack + layout.row, 1);
        places[lane][pack] = square[lane];
      }
    }
}

template <typename Real>
void LevelBlocks<Real>::store(const Space::Batch &batch, int row, Pack *columns,
                              const LevelBlocks *other) const
{
  constexpr int width = lanes_of<Real>;
  const BlockShape<Real> layout(batch.degree + 1, levels);
  std::array<const Pack *, width> places, other_places;
  for (std::size_t lane = 0; lane < width; ++lane) {
    const int cell = batch.cells[std::min(lane, batch.cells.size() - 1)];
    places[lane] = &blocks[cell][row * layout.row];
    other_places[lane] = other != nullptr ? &other->blocks[cell][row * layout.row] : nullptr;
  }
  for (int f = 0, count = fields; f < count; ++f)
    for (int pack = f * layout.field, end = pack + layout.row; pack < end; ++pack, columns += width) {
      std::array<Pack, width> square;
#pragma GCC unroll 16
      for (int lane = 0; lane < width; ++lane) {
        prefetch(places[lane] + pack + layout.row, 1);
        square[lane] = places[lane][pack];
      }
      if (other != nullptr)
#pragma GCC unroll 16
        for (int lane = 0; lane < width; ++lane) {
          prefetch(other_places[lane] + pack + layout.row, 1);
          square[lane] = 0.5 * (square[lane] + other_places[lane][pack]);
        }
      transpose(square);
#pragma GCC unroll 16
      for (int i = 0; i < width; ++i)
        columns[i] = square[i];
    }
}

template <typename Real>
void LevelBlocks<Real>::project(const SweepPlan::Cell &ghost, int n) const
{
  constexpr int width = lanes_of<Real>;
  const BlockShape<Real> to(n, levels);
  projected.resize(fields * to.field);
  half_projected.resize((max_pressure_degree + 1) * to.row + 1);
  Pack *const halfway = half_projected.data();
  for (const SweepPlan::Part &part : ghost.parts) {
    const BlockShape<Real> from = shape(part.slot);
    const bool is_first = &part == &ghost.parts.front();
    with_size<2, max_pressure_degree + 1>(from.n, [&, n_levels = levels](auto size) {
      constexpr int m = decltype(size)::value;
      for (int f = 0; f < fields; ++f) {
        for (int row = 0; row < m; ++row)
          for (int level = (n_levels - 1) / width * width; level >= 0; level -= width) {
            const Real *source = as_numbers(&blocks[part.slot][f * from.field + row * from.row]) + level;
            Real *target = as_numbers(halfway + row * to.row) + level;
            multiply_rows<m, Real>(
                *part.projections[0], [&](int k) { return Pack::load_unaligned(source + k * n_levels); },
                [&](int i, const Pack &sum) { sum.store_unaligned(target + i * n_levels); });
          }
        for (int pack = 0; pack < to.row; ++pack) {
          Pack *target = &projected[f * to.field + pack];
          multiply_rows<m, Real>(
              *part.projections[1], [&](int k) { return halfway[k * to.row + pack]; },
              [&](int i, const Pack &sum) {
                target[i * to.row] = is_first ? sum : target[i * to.row] + sum;
              });
        }
      }
    });
  }
}

template <typename Real>
void LevelBlocks<Real>::read(const SweepPlan::Cell &cell, int n, Pack *lines, char *is_present) const
{
  if (!cell.parts.empty())
    project(cell, n);
  const BlockShape<Real> layout(n, levels);
  const Pack *block = cell.parts.empty() ? blocks[cell.slot].data() : projected.data();
  for (int f = 0; f < fields; ++f) {
    bool is_absent = !begins_vector[f] && (f == 0 || !begins_vector[f - 1]);
    for (int row = 0; is_absent && row < n; ++row)
      is_absent = are_zeros(as_numbers(block + f * layout.field + row * layout.row), n * levels);
    is_present[f] = is_absent ? 0 : 1;
    if (is_absent)
      std::fill_n(lines + f * layout.field, layout.field, Pack(0.));
  }
  const std::array<int, 2> steps{levels, layout.row * lanes_of<Real>};
  Reordering<Real>{
      layout,         levels,    reversing(cell, n, steps[cell.direction], steps[1 - cell.direction]),
      turns_of(cell), {0, 1, n}, 1}
      .run(begins_vector, is_present, block, lines);
}

template <typename Real>
void LevelBlocks<Real>::write(const SweepPlan::Cell &cell, const Pack *lines, const char *is_present,
                              bool deferred)
{
  Array<Pack> *block = &blocks[cell.slot];
  if (deferred) {
    deferred_slots.push_back(cell.slot);
    deferred_blocks.resize(std::max(deferred_blocks.size(), deferred_slots.size()));
    block = &deferred_blocks[deferred_slots.size() - 1];
    block->clear();
    block->resize(blocks[cell.slot].size());
  }
  const BlockShape<Real> layout = shape(cell.slot);
  Reordering<Real>{layout,
                   levels,
                   into_block(cell, layout.n, layout.row * lanes_of<Real>, levels),
                   turns_of(cell),
                   into_block(cell, layout.n, 1, layout.n),
                   -1}
      .run(begins_vector, is_present, lines, block->data());
}

template <typename Real>
void LevelBlocks<Real>::commit()
{
  for (std::size_t i = 0; i < deferred_slots.size(); ++i)
    blocks[deferred_slots[i]].swap(deferred_blocks[i]);
  deferred_slots.clear();
}

template <typename Real>
void LineShifts<Real>::read(const LevelBlocks<Real> &blocks, const SweepPlan::Cell *cells, int n_cells, int n)
{
  first = cells;
  count = n_cells;
  size = n;
  n_levels = blocks.n_levels();
  const BlockShape<Real> shape(n, n_levels);
  lines.resize(count * shape.field);
  work.resize(2 * count * n + 1);
  char is_present = 0;
  for (int c = 0; c < count; ++c)
    blocks.read(cells[c], n, &lines[c * shape.field], &is_present);
}

template <typename Real>
auto LineShifts<Real>::continuous(int pack) -> const Pack *
{
  const BlockShape<Real> shape(size, n_levels);
  const auto is_used =
      lane_numbers<Real>() < Pack(static_cast<Real>(size * n_levels - pack * lanes_of<Real>));
  Pack *nodal = work.data();
  for (int c = 0; c < count; ++c) {
    const Pack sign(first[c].is_backward ? -1. : 1.);
    const Pack *values = &lines[c * shape.field + pack];
    for (int along = 0, n = size; along < n; ++along)
      *nodal++ = select(is_used, sign * values[along * shape.row], Pack(0.));
  }
  LineTransport<Real>::make_continuous(size, count, work.data(), nodal);
  return nodal;
}

template class LevelBlocks<double>;
template class LevelBlocks<float>;

template class LineShifts<double>;
template class LineShifts<float>;
} // namespace bora::internal
