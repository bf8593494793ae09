#pragma once

#include "numerics/matrix.h"

namespace bora::internal
{
/// The eigenvalues of a symmetric matrix in ascending order, and its orthonormal eigenvectors.
struct Eigenvectors
{
  explicit Eigenvectors(const Matrix &symmetric);

  std::vector<double> values;
  Matrix vectors; ///< One in each row.
};
} // namespace bora::internal
