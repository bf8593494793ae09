#pragma once

#include "multigrid/sparse_rows.h"

namespace bora::internal
{
struct Coarsening
{
  GlobalRow n_coarse_rows;
  SparseRows prolongation; ///< From the coarse rows to those of the matrix.
};

/// Smoothed aggregation (Vaněk, Mandel and Brezina 1996): strongly coupled rows of one group merge into a
/// coarse row, whose piecewise constant shape is smoothed by one Jacobi step. Collective.
Coarsening coarsen_by_aggregation(const SparseRows &matrix);
} // namespace bora::internal
