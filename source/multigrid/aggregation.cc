#include "multigrid/aggregation.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
using Term = SparseRows::Term;

/// A coupling is strong if it has this share of its row's largest. Aggregates grow only along strong ones, so
/// flat cells coarsen across their short side first. Ruge and Stüben's (1987) usual value.
constexpr double strong_share = 0.25;

/// The Jacobi step's weight 4/(3ρ), where ρ = 2 bounds the spectrum of a diffusion matrix over its diagonal.
constexpr double jacobi_weight = 2. / 3;

constexpr int unassigned = -1;

/// The Jacobi step with the strong couplings. The weak ones go onto the diagonal, which keeps the rows' sums.
SparseRows strong_jacobi_step(const SparseRows &matrix)
{
  SparseRows step(matrix.rows());
  std::vector<Term> terms;
  for (int row = 0; row < matrix.rows().n_own(); ++row) {
    double largest = 0;
    for (const Term &term : matrix[row])
      largest = std::max(largest, -term.value);
    double diagonal = 0;
    double strong_sum = 0;
    terms.clear();
    for (const Term &term : matrix[row])
      if (-term.value > strong_share * largest) {
        terms.push_back(term);
        strong_sum -= term.value;
      } else
        diagonal += term.value;
    for (Term &term : terms)
      term.value *= -jacobi_weight / std::max(diagonal, strong_sum);
    terms.push_back({matrix.rows().first() + row, 1 - jacobi_weight});
    step.append(terms);
  }
  return step;
}

/// Sets the @p aggregates of the own rows from @p begin to @p end, and counts them.
void aggregate_group(const SparseRows &strong, int begin, int end, std::vector<int> &aggregates, int &count)
{
  const auto for_each_neighbour = [&](int row, const auto &visit) {
    for (const Term &term : strong[row])
      if (const GlobalRow other = term.column - strong.rows().first();
          other >= begin && other < end && other != row)
        visit(static_cast<int>(other), term.value);
  };

  // A row whose neighbours are all free founds an aggregate with them.
  for (int row = begin; row < end; ++row) {
    bool is_free = aggregates[row] == unassigned;
    for_each_neighbour(row, [&](int other, double) { is_free = is_free && aggregates[other] == unassigned; });
    // A row that is coupled to nothing needs no coarse row: the smoother solves it.
    if (!is_free || strong[row].end() - strong[row].begin() == 1)
      continue;
    for_each_neighbour(row, [&](int other, double) { aggregates[other] = count; });
    aggregates[row] = count++;
  }

  // The rest join the aggregate to which they are coupled most.
  const std::vector<int> founded(aggregates.begin() + begin, aggregates.begin() + end);
  for (int row = begin; row < end; ++row) {
    double strongest = 0;
    if (aggregates[row] == unassigned)
      for_each_neighbour(row, [&](int other, double coupling) {
        if (founded[other - begin] != unassigned && coupling > strongest) {
          strongest = coupling;
          aggregates[row] = founded[other - begin];
        }
      });
  }
}
} // namespace

Coarsening coarsen_by_aggregation(const SparseRows &matrix)
{
  const RowPartition &rows = matrix.rows();
  const SparseRows smoothing = strong_jacobi_step(matrix);
  std::vector<int> aggregates(rows.n_own(), unassigned);
  int count = 0;
  for (std::size_t group = 1; group < rows.groups().size(); ++group)
    aggregate_group(smoothing, rows.groups()[group - 1], rows.groups()[group], aggregates, count);

  const RowPartition coarse = RowPartition::from_own(rows.communicator(), count);
  SparseRows constants(rows);
  std::vector<Term> terms;
  for (const int aggregate : aggregates) {
    terms.assign(aggregate == unassigned ? 0 : 1, {coarse.first() + aggregate, 1});
    constants.append(terms);
  }
  return {coarse.n_global(), smoothing.times(constants)};
}
} // namespace bora::internal
