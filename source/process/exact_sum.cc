#include "process/exact_sum.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace bora::internal
{
double ExactSum::value() const
{
  if (n_not_finite > 0)
    return std::numeric_limits<double>::quiet_NaN();

  // The lowest digit counts halves of the smallest subnormal number.
  constexpr int lowest_power = -1075;
  constexpr std::int64_t base = std::int64_t{1} << digit_bits;
  double sum = 0;
  std::int64_t carry = 0;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    // Digits between -base/2 and base/2 cannot cancel each other, so their sum loses nothing but its last
    // bit.
    const std::int64_t total = digits[i] + carry;
    const std::int64_t digit = static_cast<std::int32_t>(total);
    carry = (total - digit) / base;
    if (digit != 0)
      sum += std::ldexp(static_cast<double>(digit), lowest_power + digit_bits * static_cast<int>(i));
  }
  return sum;
}

double sum_over_ranks(const Communicator &communicator, const ExactSum &own)
{
  return sum_over_ranks(communicator, std::vector{own}).front();
}

std::vector<double> sum_over_ranks(const Communicator &communicator, std::vector<ExactSum> own)
{
  // An ExactSum is nothing but integers, which add up one by one.
  const std::size_t n_integers = own.size() * (sizeof(ExactSum) / sizeof(std::int64_t));
  MPI_Allreduce(MPI_IN_PLACE, own.data(), static_cast<int>(n_integers), MPI_INT64_T, MPI_SUM,
                communicator.get());
  std::vector<double> values(own.size());
  std::transform(own.begin(), own.end(), values.begin(), std::mem_fn(&ExactSum::value));
  return values;
}
} // namespace bora::internal
