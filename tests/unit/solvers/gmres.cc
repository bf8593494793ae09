#include "solvers/gmres.h"

#include "numerics/array.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bora::internal
{
namespace
{
/// Each rank holds a chain of upwind-biased differences, which is far from symmetric.
class ParallelGmres : public testing::Test
{
protected:
  static constexpr int length = 64;

  GmresResult solve(int restart_length, double reduction, int max_iterations = 1000)
  {
    Gmres<double> gmres(ranks, length, products, restart_length);
    return gmres.solve(matrix, identity, rhs.data(), solution.data(), reduction, max_iterations);
  }

  double true_reduction() const
  {
    Array<double> residual(length);
    matrix(solution.data(), residual.data());
    for (int i = 0; i < length; ++i)
      residual[i] -= rhs[i];
    const std::vector<double> squares =
        products({{residual.data(), residual.data()}, {rhs.data(), rhs.data()}});
    return std::sqrt(squares[0] / squares[1]);
  }

  Communicator ranks;
  int n_sums = 0;
  InnerProducts<double> products = [this](const std::vector<Factors<double>> &factors) {
    ++n_sums;
    std::vector<double> sums;
    for (const auto &[a, b] : factors)
      sums.push_back(std::inner_product(a, a + length, b, 0.));
    return ranks.sum(sums);
  };
  LinearMap<double> matrix = [](const double *in, double *out) {
    for (int i = 0; i < length; ++i)
      out[i] = 3 * in[i] - (i > 0 ? 1.5 * in[i - 1] : 0) - (i + 1 < length ? 0.2 * in[i + 1] : 0);
  };
  LinearMap<double> identity = [](const double *in, double *out) { std::copy_n(in, length, out); };
  Array<double> rhs =
      tabulate(length, [this](std::size_t i) { return std::cos(0.1 * i * i + ranks.rank()); });
  Array<double> solution = Array<double>(length, 0.);
};

TEST_F(ParallelGmres, ReportsTheTrueResidualWithAndWithoutRestarts)
{
  for (const int restart_length : {3, 50})
    for (const double reduction : {1e-3, 1e-8, 1e-13}) {
      solution.assign(length, 0.);
      const GmresResult result = solve(restart_length, reduction);
      EXPECT_TRUE(result.converged);
      EXPECT_LE(result.reduction, reduction);
      EXPECT_NEAR(true_reduction(), result.reduction, 0.01 * result.reduction + 1e-15);
    }
}

TEST_F(ParallelGmres, TakesOneGlobalSumAnIteration)
{
  const GmresResult result = solve(50, 1e-3);
  EXPECT_EQ(n_sums, result.iterations + 1);
}

TEST_F(ParallelGmres, NeedsOneIterationWithAnExactPreconditioner)
{
  matrix = identity;
  const GmresResult result = solve(50, 1e-12);
  EXPECT_TRUE(result.converged);
  EXPECT_EQ(result.iterations, 1);
  EXPECT_LT(true_reduction(), 1e-14);
}

TEST_F(ParallelGmres, TellsAStallFromALackOfIterations)
{
  const GmresResult slow = solve(3, 1e-30, 30);
  EXPECT_NE(slow.failure("").find("did not converge"), std::string::npos);

  // Restarted GMRES gains next to nothing on a rotation.
  matrix = [](const double *in, double *out) { std::rotate_copy(in, in + 1, in + length, out); };
  std::fill(rhs.begin() + 1, rhs.end(), 0.);
  const GmresResult stalled = solve(3, 1e-3, 30);
  EXPECT_FALSE(stalled.converged);
  EXPECT_NE(stalled.failure("").find("stalled"), std::string::npos);
}

TEST_F(ParallelGmres, GivesUpAtTheLimitOfIterationsOrOnNotANumber)
{
  const GmresResult limited = solve(3, 1e-12, 7);
  EXPECT_FALSE(limited.converged);
  EXPECT_EQ(limited.iterations, 7);

  matrix = [](const double * /*in*/, double *out) { std::fill_n(out, length, NAN); };
  const GmresResult broken = solve(3, 1e-12);
  EXPECT_FALSE(broken.converged);
  EXPECT_EQ(broken.iterations, 1);
}
} // namespace
} // namespace bora::internal
