#pragma once

#include "solvers/chebyshev.h"

namespace bora::internal
{
/// An approximate inverse of `shift - div grad` on any mesh, for use within a preconditioner. It is a fixed
/// linear map, which leaves a tenth to two thirds of an error; the most in polar rows. Valid until the space
/// changes. All functions are collective.
class ShiftedLaplacian
{
public:
  /// @p shift is positive, in 1/m².
  ShiftedLaplacian(const Operators &operators, double shift);
  ShiftedLaplacian(const ShiftedLaplacian &) = delete;
  ShiftedLaplacian &operator=(const ShiftedLaplacian &) = delete;

  /// Both are aligned arrays over the pressure nodes, and may be the same one.
  void apply(const double *rhs, double *solution);

private:
  const Operators &operators;
  HelmholtzOperator helmholtz;
  LowOrderMultigrid multigrid;
  std::optional<ChebyshevPreconditioner> preconditioner;
  Array<double> scaled_rhs;
};
} // namespace bora::internal
