#include "multigrid/cholesky.h"

#include <cs.h>

#include <algorithm>
#include <limits>

namespace bora::internal
{
struct Cholesky::Factors
{
  std::unique_ptr<cs_dis, decltype(&cs_di_sfree)> pattern{nullptr, cs_di_sfree};
  std::unique_ptr<cs_din, decltype(&cs_di_nfree)> numbers{nullptr, cs_di_nfree};
  std::vector<double> work;
};

Cholesky::Cholesky(const SparseRows &matrix) : factors(std::make_shared<Factors>())
{
  const int size = matrix.rows().n_own();
  if (size == 0)
    return;
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
  for (int row = 0; row < size; ++row) {
    for (const SparseRows::Term &term : matrix[row]) {
      columns.push_back(static_cast<int>(term.column));
      values.push_back(term.value);
    }
    starts.push_back(static_cast<int>(values.size()));
  }
  constexpr int compressed = -1;
  constexpr int minimum_degree = 1;
  const cs_di view{starts.back(), size, size, starts.data(), columns.data(), values.data(), compressed};
  factors->pattern.reset(cs_di_schol(minimum_degree, &view));
  factors->numbers.reset(cs_di_chol(&view, factors->pattern.get()));
  factors->work.resize(size);
}

void Cholesky::solve(const double *rhs, double *solution) const
{
  const auto size = static_cast<int>(factors->work.size());
  if (!factors->numbers) {
    // The matrix was not positive definite. This way GMRES fails, and does so on all ranks.
    std::fill_n(solution, size, std::numeric_limits<double>::quiet_NaN());
    return;
  }
  double *work = factors->work.data();
  cs_di_ipvec(factors->pattern->pinv, rhs, work, size);
  cs_di_lsolve(factors->numbers->L, work);
  cs_di_ltsolve(factors->numbers->L, work);
  cs_di_pvec(factors->pattern->pinv, work, solution, size);
}
} // namespace bora::internal
