#pragma once

#include "solvers/helmholtz_operator.h"

namespace bora::internal
{
/**
 * Approximate inverses of the cells' own blocks, by fast diagonalization (Lynch, Rice and Thomas 1964): the
 * block with a cell's largest coefficients, so that no correction overshoots. It costs less to set up than
 * one product with the operator.
 */
class SeparableBlocks
{
public:
  explicit SeparableBlocks(const HelmholtzOperator &helmholtz);

  /// In place, on one batch.
  void apply(const Space::Batch &batch, double *values) const;

private:
  const Space *space;

  Nodal inverse_eigenvalues;
};
} // namespace bora::internal
