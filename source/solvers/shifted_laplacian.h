#pragma once

#include "solvers/chebyshev.h"

namespace bora::internal
{
/// Approximate inverses of `shift - div grad` for some shifts, on any mesh, for use within a preconditioner.
/// Each is a fixed linear map, which leaves a tenth to two thirds of an error; the most in polar rows. Valid
/// until the space changes. All functions are collective.
class ShiftedLaplacians
{
public:
  /// The @p shifts are positive, in 1/m².
  ShiftedLaplacians(const Operators &operators, const std::vector<double> &shifts);

  /// There is one aligned array over the pressure nodes for each shift. A solution may be its right-hand
  /// side.
  void apply(const std::vector<const double *> &rhs, const std::vector<double *> &solutions);

private:
  struct Inverse
  {
    Inverse(const HelmholtzOperator &laplacian, double shift);

    HelmholtzOperator helmholtz;
    LowOrderMultigrid multigrid;
    std::optional<ChebyshevPreconditioner> preconditioner;
    Array<double> scaled_rhs;
  };

  const Operators &operators;
  std::vector<std::unique_ptr<Inverse>> inverses;
};
} // namespace bora::internal
