#pragma once

#include <bora/solvers/helmholtz_operator.h>

namespace bora::internal
{
/**
 * Approximate inverses of the cells' own blocks, by fast diagonalization (Lynch, Rice and Thomas 1964): the
 * block with a cell's mean coefficients, scaled to the true diagonal. It costs less to set up than one
 * product with the operator.
 */
class SeparableBlocks
{
public:
  explicit SeparableBlocks(const HelmholtzOperator &helmholtz);

  /// In place, on one batch.
  void apply(const Space::Batch &batch, double *values) const;

  /// The largest squared Courant number, on half a cell's width, of the waves in this rank's cells.
  double stiffness() const { return largest_stiffness; }

private:
  const Space *space;
  Nodal scales;
  Nodal inverse_eigenvalues;
  double largest_stiffness = 0;
};
} // namespace bora::internal
