#include "solvers/dense_blocks.h"

#include "discretization/cell_kernels.h"

#include <numeric>

namespace bora::internal
{
namespace
{
using Traces = std::array<Pack, n_faces * max_size>;

/// The block's product with the unit vector of one node.
BatchValues block_column(const HelmholtzOperator &helmholtz, const Space::Batch &batch,
                         const std::array<Mask, n_faces> &walls, int node)
{
  const int m = batch.degree + 1;
  const auto apply = [&](const BatchValues &pressure, const Traces &traces, BatchValues &result,
                         Traces &outward) {
    helmholtz.apply_in_batch(batch, as_numbers(pressure.data()), as_numbers(traces.data()),
                             as_numbers(result.data()), as_numbers(outward.data()));
  };
  BatchValues pressure;
  std::fill_n(pressure.begin(), m * m, Pack(0.));
  pressure[node] = 1;
  Traces own;
  with_kernels(helmholtz.space(), batch.degree,
               [&](const auto &kernels) { kernels.traces(pressure.data(), own.data()); });

  Traces given;
  for (int i = 0; i < n_faces * m; ++i)
    given[i] = select(walls[i / m], own[i], Pack(0.));
  BatchValues column;
  Traces returned;
  apply(pressure, given, column, returned);

  pressure[node] = 0;
  for (int side = 0; side < 2; ++side) {
    for (int i = 0; i < n_faces * m; ++i)
      given[i] = i / m % 2 == side ? own[i] : Pack(0.);
    BatchValues unused;
    Traces mirrored;
    apply(pressure, given, unused, mirrored);
    for (int i = 0; i < n_faces * m; ++i)
      if (i / m % 2 == side)
        returned[i] = select(walls[i / m], returned[i], mirrored[i]);
  }
  with_kernels(helmholtz.space(), batch.degree,
               [&](const auto &kernels) { kernels.add_lift(returned.data(), column.data()); });
  return column;
}

/// Gauss-Jordan elimination, one matrix in each lane. They are positive definite, so it needs no pivoting.
void invert(Pack *matrix, int size)
{
  for (int k = 0; k < size; ++k) {
    Pack *pivot_row = matrix + k * size;
    const Pack scale = 1. / std::exchange(pivot_row[k], Pack(1.));
    for (int j = 0; j < size; ++j)
      pivot_row[j] *= scale;
    for (Pack *row = matrix; row < matrix + size * size; row += size) {
      if (row == pivot_row)
        continue;
      const Pack factor = std::exchange(row[k], Pack(0.));
      for (int j = 0; j < size; ++j)
        row[j] -= factor * pivot_row[j];
    }
  }
}
} // namespace

DenseBlocks::DenseBlocks(const HelmholtzOperator &helmholtz) : space(&helmholtz.space())
{
  for (const Space::Batch &batch : space->batches()) {
    std::array<Mask, n_faces> walls;
    for (int face = 0; face < n_faces; ++face) {
      Pack segments(0.);
      for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
        as_numbers(&segments)[lane] =
            static_cast<double>(space->graph()[batch.cells[lane]].faces[face].size());
      walls[face] = segments == Pack(0.);
    }
    const int size = (batch.degree + 1) * (batch.degree + 1);
    Pack *block = as_packs(inverses.emplace_back(size * size * lanes).data());
    for (int j = 0; j < size; ++j) {
      const BatchValues column = block_column(helmholtz, batch, walls, j);
      for (int i = 0; i < size; ++i)
        block[i * size + j] = column[i];
    }
    invert(block, size);
  }
}

void DenseBlocks::apply(const double *residual, double *correction) const
{
  for (std::size_t b = 0; b < inverses.size(); ++b) {
    const Space::Batch &batch = space->batches()[b];
    const int size = (batch.degree + 1) * (batch.degree + 1);
    const Pack *in = as_packs(&residual[batch.start(Kind::pressure)]);
    const Pack *row = as_packs(inverses[b].data());
    for (int i = 0; i < size; ++i, row += size)
      as_packs(&correction[batch.start(Kind::pressure)])[i] =
          std::inner_product(row, row + size, in, Pack(0.));
  }
}
} // namespace bora::internal
