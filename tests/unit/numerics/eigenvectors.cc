#include "numerics/eigenvectors.h"

#include <bora/base/constants.h>

#include <gtest/gtest.h>

#include <numeric>

namespace bora::internal
{
namespace
{
/// The matrix min(i, j), which inverts a second difference.
void sum_twice(std::vector<double> &x)
{
  std::partial_sum(x.rbegin(), x.rend(), x.rbegin());
  std::partial_sum(x.begin(), x.end(), x.begin());
}

TEST(GreatestEigenpairs, AreThoseAboveTheThreshold)
{
  for (const auto &[size, wanted] : {std::pair{3, 3}, {40, 40}, {2000, 1}, {2000, 50}}) {
    const auto exact = [size = size](int e) {
      return 1 / std::pow(2 * std::sin(pi * (e + 0.5) / (2 * size + 1)), 2);
    };
    const std::vector<Eigenpair> pairs = greatest_eigenpairs(size, sum_twice, 0.999 * exact(wanted - 1), 100);
    ASSERT_EQ(pairs.size(), wanted);
    for (int e = 0; e < wanted; ++e) {
      EXPECT_NEAR(pairs[e].value, exact(e), 1e-8 * exact(e));
      std::vector<double> product = pairs[e].vector;
      sum_twice(product);
      EXPECT_NEAR(product.back(), exact(e) * pairs[e].vector.back(), 1e-5 * exact(e));
    }
  }
  EXPECT_EQ(greatest_eigenpairs(500, sum_twice, 0, 20).size(), 20U);
}
} // namespace
} // namespace bora::internal
