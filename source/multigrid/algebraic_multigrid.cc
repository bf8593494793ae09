#include "multigrid/algebraic_multigrid.h"

#include "multigrid/aggregation.h"
#include "multigrid/cholesky.h"

#include <numeric>
#include <optional>

namespace bora::internal
{
namespace
{
/// One rank solves this many rows directly in about a millisecond, and each further level adds iterations.
constexpr GlobalRow direct_rows = 20000;

/// About 80 cells of degree 4: few aggregates meet a group's border, and yet a rank with a usual share of the
/// cells gets several groups.
constexpr GlobalRow group_rows = 2048;

RowPartition level_rows(const Communicator &ranks, GlobalRow n_rows)
{
  return RowPartition::in_groups(ranks, n_rows, n_rows <= direct_rows ? direct_rows : group_rows);
}

std::vector<GlobalRow> own_rows(const RowPartition &partition)
{
  std::vector<GlobalRow> rows(partition.n_own());
  std::iota(rows.begin(), rows.end(), partition.first());
  return rows;
}

/// A symmetric Gauss-Seidel step from zero, which leaves out the couplings between groups.
class GaussSeidel
{
public:
  explicit GaussSeidel(const SparseRows &matrix)
  {
    const std::vector<int> &groups = matrix.rows().groups();
    for (std::size_t group = 1; group < groups.size(); ++group)
      for (int row = groups[group - 1]; row < groups[group]; ++row) {
        for (const SparseRows::Term &term : matrix[row]) {
          const GlobalRow column = term.column - matrix.rows().first();
          if (column == row)
            inverse_diagonal.push_back(1 / term.value);
          else if (column < row && column >= groups[group - 1]) {
            columns.push_back(static_cast<int>(column));
            lower.push_back(term.value);
          }
        }
        starts.push_back(static_cast<int>(lower.size()));
      }
  }

  /// With the matrix L + D + Lᵀ, sets `x = (D + Lᵀ)⁻¹ D (D + L)⁻¹ rhs`. Overwrites @p rhs.
  void apply(double *rhs, double *x) const
  {
    const auto size = static_cast<int>(inverse_diagonal.size());
    for (int row = 0; row < size; ++row) {
      double rest = rhs[row];
      for (int k = starts[row]; k < starts[row + 1]; ++k)
        rest -= lower[k] * x[columns[k]];
      rhs[row] = rest;
      x[row] = inverse_diagonal[row] * rest;
    }
    for (int row = size - 1; row >= 0; --row) {
      const double value = x[row] = inverse_diagonal[row] * rhs[row];
      for (int k = starts[row]; k < starts[row + 1]; ++k)
        rhs[columns[k]] -= lower[k] * value;
    }
  }

private:
  std::vector<double> inverse_diagonal;
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> lower;
};
} // namespace

class AlgebraicMultigrid::Level
{
public:
  explicit Level(const SparseRows &matrix)
      : rows(matrix.rows()), rhs(rows.n_own()), solution(rows.n_own()), residual(rows.n_own()),
        change(rows.n_own())
  {
    if (rows.n_global() <= direct_rows) {
      direct.emplace(matrix);
      return;
    }
    const auto [n_coarse_rows, prolongation] = coarsen_by_aggregation(matrix);
    const RowPartition coarse_rows = level_rows(rows.communicator(), n_coarse_rows);
    const SparseRows restriction = prolongation.transposed(coarse_rows);
    descent.emplace(Descent{GaussSeidel(matrix),
                            {matrix, rows},
                            {restriction, rows},
                            {prolongation, coarse_rows},
                            std::make_unique<Level>(restriction.times(matrix.times(prolongation)))});
  }

  /// From `rhs` to `solution`.
  void cycle()
  {
    if (direct) {
      direct->solve(rhs.data(), solution.data());
      return;
    }
    Level &coarser = *descent->coarser;
    residual = rhs;
    descent->smoother.apply(residual.data(), solution.data());
    descent->matrix.multiply(rhs.data(), -1, solution.data(), residual.data());
    descent->restriction.multiply(nullptr, 1, residual.data(), coarser.rhs.data());
    coarser.cycle();
    descent->prolongation.multiply(solution.data(), 1, coarser.solution.data(), solution.data());
    descent->matrix.multiply(rhs.data(), -1, solution.data(), residual.data());
    descent->smoother.apply(residual.data(), change.data());
    for (std::size_t row = 0; row < solution.size(); ++row)
      solution[row] += change[row];
  }

  RowPartition rows;
  std::vector<double> rhs;
  std::vector<double> solution;

private:
  struct Descent
  {
    GaussSeidel smoother;
    SparseMatrix matrix;
    SparseMatrix restriction;
    SparseMatrix prolongation;
    std::unique_ptr<Level> coarser;
  };

  std::vector<double> residual;
  std::vector<double> change;
  std::optional<Cholesky> direct;
  std::optional<Descent> descent;
};

AlgebraicMultigrid::AlgebraicMultigrid(const RowPartition &rows, std::vector<SparseRows::Entry> entries)
    : finest(std::make_shared<Level>(
          SparseRows(level_rows(rows.communicator(), rows.n_global()), std::move(entries)))),
      to_groups(rows, own_rows(finest->rows)), from_groups(finest->rows, own_rows(rows))
{
}

void AlgebraicMultigrid::apply(double *values) const
{
  to_groups.apply(values, finest->rhs.data());
  finest->cycle();
  from_groups.apply(finest->solution.data(), values);
}
} // namespace bora::internal
