#pragma once

#include "solvers/helmholtz_operator.h"

namespace bora::internal
{
/// The paper's block Jacobi preconditioner: the inverse of each cell's own block of the operator. The part
/// that returns through a neighbour's velocity takes that neighbour for the cell's mirror image.
class DenseBlocks
{
public:
  explicit DenseBlocks(const HelmholtzOperator &helmholtz);

  void apply(const double *residual, double *correction) const;

private:
  const Space *space;
  std::vector<Array<double>> inverses; ///< For each batch, by rows.
};
} // namespace bora::internal
