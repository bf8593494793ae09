#pragma once

#include "solvers/chebyshev.h"

namespace bora::internal
{
/// Approximate inverses of `shift - div grad` for some shifts, on any mesh, for use within a preconditioner.
/// Each is a fixed linear map, which leaves a tenth to two thirds of an error; the most in polar rows.
/// All functions are collective.
template <typename Real>
class ShiftedLaplacians
{
public:
  /// It has no shifts yet.
  explicit ShiftedLaplacians(const Operators &operators);

  /// Follows a change of the space. The shifts must then be set again.
  void reinit();

  /// The @p shifts are positive, in 1/m². See ChebyshevPreconditioner for the @p effort.
  void set_shifts(const std::vector<double> &shifts, double effort = 1);

  /// There is one aligned array over the pressure nodes for each shift. A solution may be its right-hand
  /// side.
  void apply(const std::vector<const Real *> &rhs, const std::vector<Real *> &solutions);

private:
  struct Inverse
  {
    Inverse(const ShiftedLaplacians &owner, double shift, double effort);

    BasicHelmholtzOperator<Real> helmholtz;
    LowOrderMultigrid multigrid;
    std::optional<ChebyshevPreconditioner<Real>> preconditioner;
    Array<Real> scaled_rhs;
  };

  const Operators &operators;
  LowOrderMultigrid unit_multigrid; ///< For the shift 1.
  std::optional<BasicFaceExchange<Real>> faces;
  std::optional<BasicHelmholtzOperator<Real>> laplacian;
  Array<Real> area;
  std::vector<std::unique_ptr<Inverse>> inverses;
};
} // namespace bora::internal
