#pragma once

#include "multigrid/sparse_rows.h"

#include <memory>

namespace bora::internal
{
/// The direct solver of a symmetric, positive definite matrix that one rank holds: SuiteSparse's CXSparse, in
/// the order of approximate minimum degree. On the other ranks it does nothing.
class Cholesky
{
public:
  explicit Cholesky(const SparseRows &matrix);

  void solve(const double *rhs, double *solution) const;

private:
  struct Factors;
  std::shared_ptr<Factors> factors;
};
} // namespace bora::internal
