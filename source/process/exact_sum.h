#pragma once

#include "process/communicator.h"

#include <array>
#include <cstdint>
#include <cstring>

namespace bora::internal
{
/**
 * A sum without round-off, which is therefore the same in any order and on any number of ranks. It is a
 * fixed-point number as wide as the range of doubles (Kulisch's long accumulator), and takes 2³¹ terms.
 *
 * A term costs a few nanoseconds, so add up each cell in the ordinary way, and give the cells' sums as terms.
 */
class ExactSum
{
public:
  ExactSum &operator+=(double term)
  {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &term, sizeof term);
    const auto exponent = static_cast<int>(bits >> fraction_bits & not_finite);
    if (exponent == not_finite) {
      ++n_not_finite;
      return *this;
    }
    // A subnormal number has no leading one, and the scale of exponent 1.
    const std::uint64_t leading_one = std::uint64_t{1} << fraction_bits;
    const std::uint64_t mantissa = (bits & (leading_one - 1)) | (exponent == 0 ? 0 : leading_one);
    const int position = exponent == 0 ? 1 : exponent;
    const int shift = position % digit_bits;
    const std::uint64_t upper = mantissa >> (digit_bits - shift);
    const std::int64_t sign = term < 0 ? -1 : 1;
    std::int64_t *digit = &digits[position / digit_bits];
    digit[0] += sign * static_cast<std::uint32_t>(mantissa << shift);
    digit[1] += sign * static_cast<std::uint32_t>(upper);
    digit[2] += sign * static_cast<std::uint32_t>(upper >> digit_bits);
    return *this;
  }

  /// This rank's sum, rounded. It is not-a-number if any term was not finite.
  double value() const;

private:
  static constexpr int fraction_bits = 52;
  static constexpr int not_finite = 2047; ///< The exponent of infinity and not-a-number.
  static constexpr int digit_bits = 32;   ///< The rest of each integer gathers carries.

  std::array<std::int64_t, not_finite / digit_bits + 4> digits{};
  std::int64_t n_not_finite = 0;
};

/// The sum of all ranks' terms, or several such sums in one reduction. Collective.
double sum_over_ranks(const Communicator &communicator, const ExactSum &own);
std::vector<double> sum_over_ranks(const Communicator &communicator, std::vector<ExactSum> own);
} // namespace bora::internal
