#pragma once

#include "solvers/low_order_multigrid.h"
#include "solvers/separable_blocks.h"

namespace bora::internal
{
/// The default preconditioner: multigrid in the stiff cells, if there are any, then a few Chebyshev steps
/// with the cells' separable blocks. Those steps need no global sums.
template <typename Real>
class ChebyshevPreconditioner
{
public:
  using Pack = PackOf<Real>;

  /// Its polynomial is @p effort times as long as one that gains a factor of about 7.
  ChebyshevPreconditioner(const BasicHelmholtzOperator<Real> &helmholtz, const LowOrderMultigrid &multigrid,
                          double effort = 1);

  /// Collective.
  void apply(const Real *residual, Real *correction) { apply_together({{this, residual, correction}}); }

  struct Task
  {
    ChebyshevPreconditioner *preconditioner;
    const Real *residual;
    Real *correction;
  };

  /// Applies different preconditioners on one space side by side, so that their steps share their messages.
  /// Collective.
  static void apply_together(std::vector<Task> tasks);

private:
  /// The coefficients of one step.
  struct Step
  {
    Real momentum;
    Real gain;
  };

  bool starts_from_zero() const { return multigrid->covered_share() == 0; }
  void run_multigrid(const Real *residual, Real *correction);

  /// Takes step number @p i in one batch, given the `product` with the correction so far.
  void advance(std::size_t i, const Space::Batch &batch, const Real *residual, Real *correction);

  const BasicHelmholtzOperator<Real> *helmholtz;
  const LowOrderMultigrid *multigrid;
  SeparableBlocks<Real> blocks;
  std::vector<Step> steps;
  Array<Real> product;
  Array<Real> last_change;
};
} // namespace bora::internal
