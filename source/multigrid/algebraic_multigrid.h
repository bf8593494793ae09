#pragma once

#include "multigrid/sparse_rows.h"

#include <memory>

namespace bora::internal
{
/**
 * One V-cycle of algebraic multigrid for a symmetric diffusion matrix, the same to the last bit on any number
 * of ranks. Multigrid libraries aggregate and smooth within each rank's rows. This one does so within groups
 * of rows that do not depend on the ranks (see RowPartition), and hands the groups to the ranks level by
 * level.
 */
class AlgebraicMultigrid
{
public:
  /// @p rows tells how the vectors are distributed. The matrix is the sum of all ranks' @p entries.
  /// Collective.
  AlgebraicMultigrid(const RowPartition &rows, std::vector<SparseRows::Entry> entries);

  /// Replaces a right-hand side by the approximate solution. Collective.
  void apply(double *values) const;

private:
  class Level;

  std::shared_ptr<Level> finest;
  RowGather to_groups;
  RowGather from_groups;
};
} // namespace bora::internal
