#pragma once

#include "numerics/legendre.h"
#include "numerics/simd.h"

/// @file Sum factorization: a two-dimensional operator as one small matrix a direction.
namespace bora::internal
{
/// One cell's values or modes in each lane.
using BatchValues = std::array<Pack, max_size * max_size>;

/// The product of the @p rows × @p columns matrix with a line of packs, handed to `store(row, value)`.
template <int rows, int columns, typename Real, typename Load, typename Store>
[[gnu::always_inline]] inline void multiply_line(const Real *matrix, const Load &load, const Store &store)
{
  std::array<xsimd::batch<Real>, columns> line;
#pragma GCC unroll 16
  for (int j = 0; j < columns; ++j)
    line[j] = load(j);
#pragma GCC unroll 8
  for (int i = 0; i < rows; ++i) {
    xsimd::batch<Real> sum = matrix[i * columns] * line[0];
#pragma GCC unroll 16
    for (int j = 1; j < columns; ++j)
      sum += matrix[i * columns + j] * line[j];
    store(i, sum);
  }
}

/// Applies a matrix along each direction, to one cell in each lane. @p out may be @p in.
void transform_batch(const Matrix &along_x, const Matrix &along_y, const Pack *in, Pack *out);

/// One cell's values or modes, with room for whole packs to be stored past the end.
struct alignas(64) CellValues : std::array<double, max_rule_size * max_rule_size + 2 * lanes>
{
};

/// Applies one matrix along both directions of a single cell, vectorized along its rows.
class CellTransform
{
public:
  CellTransform() = default;
  explicit CellTransform(const Matrix &matrix);

  /// @p in may point into @p out.
  void apply(const double *in, CellValues &out) const;

private:
  Matrix matrix;
  Array<Pack> columns;
};

/// From a cell's values at @p n_nodes Gauss nodes a direction to as many modes, or one fewer.
const CellTransform &cell_to_modes(int n_nodes, int n_modes);

/// From a cell's @p n modes a direction to its values at as many Gauss nodes.
const CellTransform &cell_to_nodes(int n);

/// The tensor product of a list of points with itself, in packs. Spare lanes repeat the last point.
struct PointGrid
{
  PointGrid() = default;
  explicit PointGrid(const std::vector<double> &points);

  int n_packs() const { return static_cast<int>(x.size()); }

  Array<Pack> x;
  Array<Pack> y;
};

/// The grid of @p n Gauss nodes a direction.
const PointGrid &gauss_grid(int n);
} // namespace bora::internal
