#include "multigrid/algebraic_multigrid.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bora::internal
{
namespace
{
/// Too many rows for the direct solver alone.
constexpr GlobalRow side = 160;

/// A five-point diffusion matrix whose strong direction turns round from the first rows to the last.
std::vector<SparseRows::Entry> diffusion(const RowPartition &rows)
{
  std::vector<SparseRows::Entry> entries;
  for (GlobalRow i = rows.first(); rows.owns(i); ++i) {
    entries.push_back({i, {i, 1e-4}});
    const auto connect = [&](GlobalRow j, double conductance) {
      if (j < side * side)
        entries.insert(
            entries.end(),
            {{i, {i, conductance}}, {j, {j, conductance}}, {i, {j, -conductance}}, {j, {i, -conductance}}});
    };
    if ((i + 1) % side != 0)
      connect(i + 1, std::pow(1e3, static_cast<double>(i) / (side * side) - 0.5));
    connect(i + side, 1);
  }
  return entries;
}

/// Improves a solution of A x = 0 by some cycles, so that what is left is its error.
std::vector<double> error_after_cycles(const RowPartition &rows, int n_cycles)
{
  const SparseMatrix matrix(SparseRows(rows, diffusion(rows)), rows);
  const AlgebraicMultigrid multigrid(rows, diffusion(rows));
  std::vector<double> x(rows.n_own());
  for (int i = 0; i < rows.n_own(); ++i)
    x[i] = 1 + std::sin(std::pow(static_cast<double>(rows.first() + i), 1.5));
  std::vector<double> change(x.size());
  for (int cycle = 0; cycle < n_cycles; ++cycle) {
    matrix.multiply(nullptr, -1, x.data(), change.data());
    multigrid.apply(change.data());
    std::transform(x.begin(), x.end(), change.begin(), x.begin(), std::plus<>());
  }
  return x;
}

TEST(ParallelMultigrid, ConvergesFastAndGivesTheBitsOfOneRank)
{
  const std::vector<double> alone =
      error_after_cycles(RowPartition::from_own(Communicator(MPI_COMM_SELF), side * side), 8);
  EXPECT_LT(std::sqrt(std::inner_product(alone.begin(), alone.end(), alone.begin(), 0.)) / side, 1e-4);

  const RowPartition rows = RowPartition::in_groups(Communicator(), side * side, 777);
  const auto first = alone.begin() + rows.first();
  EXPECT_TRUE(error_after_cycles(rows, 8) == std::vector(first, first + rows.n_own()));
}
} // namespace
} // namespace bora::internal
