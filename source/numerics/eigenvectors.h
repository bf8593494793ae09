#pragma once

#include "numerics/matrix.h"

#include <functional>

namespace bora::internal
{
/// The eigenvalues of a symmetric matrix in ascending order, and its orthonormal eigenvectors.
struct Eigenvectors
{
  explicit Eigenvectors(const Matrix &symmetric);

  std::vector<double> values;
  Matrix vectors; ///< One in each row.
};

struct Eigenpair
{
  double value;
  std::vector<double> vector; ///< Of length 1.
};

/// The eigenvalues above a @p threshold, and at @p most so many, in descending order. @p multiply applies a
/// symmetric matrix of this @p size in place. Lanczos's method, for spectra that fall off fast.
std::vector<Eigenpair> greatest_eigenpairs(int size,
                                           const std::function<void(std::vector<double> &)> &multiply,
                                           double threshold, int most);
} // namespace bora::internal
