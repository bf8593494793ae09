#include "numerics/tensor_product.h"

namespace bora::internal
{
namespace
{
/// Multiplies each contiguous line and stores the results transposed, so two calls do both directions.
void multiply_and_transpose(const Matrix &matrix, int n_lines, const Pack *in, Pack *out)
{
  with_size(matrix.columns(), [&](auto size) {
    constexpr int columns = decltype(size)::value;
    const int rows = matrix.rows();
    const double *entries = matrix.data();
    for (int l = 0; l < n_lines; ++l) {
      std::array<Pack, columns> line;
      for (int j = 0; j < columns; ++j)
        line[j] = in[l * columns + j];
      for (int i = 0; i < rows; ++i)
        multiply_line<1, columns>(
            entries + i * columns, [&](int j) { return line[j]; },
            [&](int, const Pack &sum) { out[i * n_lines + l] = sum; });
    }
  });
}
} // namespace

void transform_batch(const Matrix &along_x, const Matrix &along_y, const Pack *in, Pack *out)
{
  BatchValues half_done;
  multiply_and_transpose(along_x, along_y.columns(), in, half_done.data());
  multiply_and_transpose(along_y, along_x.rows(), half_done.data(), out);
}

CellTransform::CellTransform(const Matrix &matrix)
    : matrix(matrix), columns(matrix.columns() * packs_for(matrix.rows()), Pack(0.))
{
  for (int i = 0; i < matrix.rows(); ++i)
    for (int j = 0; j < matrix.columns(); ++j)
      as_numbers(&columns[i / lanes * matrix.columns() + j])[i % lanes] = matrix(i, j);
}

void CellTransform::apply(const double *in, CellValues &out) const
{
  with_size<1, max_rule_size>(matrix.columns(), [&](auto size) {
    constexpr int n = decltype(size)::value;
    const int rows = matrix.rows();
    const int n_packs = packs_for(rows);
    std::array<std::array<Pack, n>, packs_for(max_rule_size)> half_done;
    for (int p = 0; p < n_packs; ++p)
      multiply_line<n, n>(
          in, [&](int j) { return columns[p * n + j]; },
          [&](int l, const Pack &sum) { half_done[p][l] = sum; });
    // Each row's last pack spills into the next row, which is written later.
    for (int i = 0; i < rows; ++i)
      for (int p = 0; p < n_packs; ++p)
        multiply_line<1, n>(
            matrix.data() + i * n, [&](int l) { return half_done[p][l]; },
            [&](int, const Pack &sum) { sum.store_unaligned(&out[i * rows + p * lanes]); });
  });
}

const CellTransform &cell_to_modes(int n_nodes, int n_modes)
{
  static const auto transforms = table_by_size(2, max_rule_size, [](int n) {
    return std::array{CellTransform(gauss_to_modes(n, n)), CellTransform(gauss_to_modes(n, n - 1))};
  });
  return transforms[n_nodes][n_nodes - n_modes];
}

const CellTransform &cell_to_nodes(int n)
{
  static const auto transforms = table_by_size(
      1, max_size, [](int size) { return CellTransform(mode_values(gauss(size).nodes, size)); });
  return transforms[n];
}

PointGrid::PointGrid(const std::vector<double> &points)
{
  std::vector<double> xs;
  std::vector<double> ys;
  for (const double along_y : points)
    for (const double along_x : points) {
      xs.push_back(along_x);
      ys.push_back(along_y);
    }
  x = padded(xs);
  y = padded(ys);
}

const PointGrid &gauss_grid(int n)
{
  static const auto grids =
      table_by_size(1, max_rule_size, [](int size) { return PointGrid(gauss(size).nodes); });
  return grids[n];
}
} // namespace bora::internal
