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
  void apply(const double *residual, double *correction) { apply_together({{this, residual, correction}}); }

  struct Task
  {
    ChebyshevPreconditioner *preconditioner;
    const double *residual;
    double *correction;
  };

  /// Applies different preconditioners on one space side by side, so that their steps share their messages.
  /// Collective.
  static void apply_together(std::vector<Task> tasks);

private:
  /// The coefficients of one step.
  struct Step
  {
    double momentum;
    double gain;
  };

  bool starts_from_zero() const { return multigrid->covered_share() == 0; }
  void run_multigrid(const double *residual, double *correction);

  /// Takes step number @p i in one batch, given the `product` with the correction so far.
  void advance(std::size_t i, const Space::Batch &batch, const double *residual, double *correction);

  const HelmholtzOperator *helmholtz;
  const LowOrderMultigrid *multigrid;
  SeparableBlocks blocks;
  std::vector<Step> steps;
  Nodal product;
  Nodal last_change;
};
} // namespace bora::internal
