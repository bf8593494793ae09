#pragma once

#include "solvers/low_order_multigrid.h"
#include "solvers/separable_blocks.h"

namespace bora::internal
{
/// The default preconditioner: multigrid in the stiff cells, if there are any, then a few Chebyshev steps
/// with the cells' separable blocks. Those steps need no global sums.
class ChebyshevPreconditioner
{
public:
  ChebyshevPreconditioner(const HelmholtzOperator &helmholtz, const LowOrderMultigrid &multigrid);

  /// Collective.
  void apply(const double *residual, double *correction);

private:
  void run_multigrid(const double *residual, double *correction);

  const HelmholtzOperator *helmholtz;
  const LowOrderMultigrid *multigrid;
  SeparableBlocks blocks;
  double lowest_eigenvalue;
  int n_steps;
  Nodal product;
  Nodal step;
};
} // namespace bora::internal
