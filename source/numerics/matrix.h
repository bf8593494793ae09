#pragma once

#include <vector>

namespace bora::internal
{
/// A small row-major matrix: one direction's factor of a tensor-product operator.
class Matrix
{
public:
  Matrix() = default;
  Matrix(int rows, int columns) : n_rows(rows), n_columns(columns), entries(rows * columns) {}

  /// The matrix of `entry(row, column)`.
  template <typename Entry>
  Matrix(int rows, int columns, const Entry &entry) : Matrix(rows, columns)
  {
    for (int i = 0; i < rows; ++i)
      for (int j = 0; j < columns; ++j)
        (*this)(i, j) = entry(i, j);
  }

  int rows() const { return n_rows; }
  int columns() const { return n_columns; }
  const double *data() const { return entries.data(); }
  double &operator()(int row, int column) { return entries[row * n_columns + column]; }
  double operator()(int row, int column) const { return entries[row * n_columns + column]; }

  Matrix operator*(const Matrix &other) const
  {
    return {n_rows, other.n_columns, [&](int i, int j) {
              double sum = 0;
              for (int k = 0; k < n_columns; ++k)
                sum += (*this)(i, k) * other(k, j);
              return sum;
            }};
  }

private:
  int n_rows = 0;
  int n_columns = 0;
  std::vector<double> entries;
};

/// A fixed Matrix for kernels of either precision.
class KernelMatrix : public Matrix
{
public:
  KernelMatrix() = default;

  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for the matrix.
  KernelMatrix(const Matrix &matrix) : Matrix(matrix), rounded(data(), data() + rows() * columns()) {}

  double operator()(int row, int column) const { return Matrix::operator()(row, column); }

  const double *in(double /*precision*/) const { return data(); }
  const float *in(float /*precision*/) const { return rounded.data(); }

private:
  std::vector<float> rounded;
};

template <typename Real>
const Real *entries(const KernelMatrix &matrix)
{
  return matrix.in(Real());
}
} // namespace bora::internal
