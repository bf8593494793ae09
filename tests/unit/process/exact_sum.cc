#include "process/exact_sum.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

namespace bora::internal
{
namespace
{
double sum_of(const std::vector<double> &terms)
{
  ExactSum sum;
  for (const double term : terms)
    sum += term;
  return sum.value();
}

TEST(ExactSum, LosesNothingOverTheWholeRange)
{
  using Limits = std::numeric_limits<double>;
  for (const double x : {0., 1., -0.1, 3e-200, Limits::denorm_min(), Limits::min(), -1e308}) {
    EXPECT_EQ(sum_of({x}), x);
    EXPECT_EQ(sum_of({1e300, x, 7., -1e300, -7.}), x);
  }
  EXPECT_TRUE(std::isnan(sum_of({1, Limits::infinity()})));
  EXPECT_TRUE(std::isnan(sum_of({Limits::quiet_NaN(), 1})));
}

TEST(ParallelExactSum, IsTheSameInAnyOrderAndOnAnyRanks)
{
  const Communicator ranks;
  std::mt19937 generator(2015);
  std::vector<double> terms(1000);
  for (double &term : terms)
    term = std::sinh(std::normal_distribution(0., 3.)(generator));
  const double expected = sum_of(terms);

  std::shuffle(terms.begin(), terms.end(), generator);
  ExactSum own;
  for (std::size_t i = ranks.rank(); i < terms.size(); i += ranks.size())
    own += terms[i];
  EXPECT_EQ(sum_over_ranks(ranks, own), expected);
}
} // namespace
} // namespace bora::internal
