#pragma once

#include "solvers/helmholtz_operator.h"

namespace bora::internal
{
/**
 * Approximate inverses of the cells' own blocks, by fast diagonalization (Lynch, Rice and Thomas 1964): the
 * block with a cell's largest coefficients, so that no correction overshoots. It costs less to set up than
 * one product with the operator.
 */
template <typename Real>
class SeparableBlocks
{
public:
  using Pack = PackOf<Real>;

  explicit SeparableBlocks(const BasicHelmholtzOperator<Real> &helmholtz);

  /// In place, on one batch.
  void apply(const Space::Batch &batch, Real *values) const;

private:
  const Space *space;

  Array<Real> inverse_eigenvalues;
};
} // namespace bora::internal
