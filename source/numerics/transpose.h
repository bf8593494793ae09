#pragma once

#include "numerics/simd.h"

#include <array>

/// @file Moving numbers between the lanes of packs.
namespace bora::internal
{
/// Exchanges the rows and lanes of a square of packs.
[[gnu::always_inline]] inline void transpose(std::array<Pack, lanes> &square)
{
#if defined(__AVX__) && !defined(__AVX512F__)
  const std::array<Pack, 4> pairs{
      _mm256_unpacklo_pd(square[0], square[1]), _mm256_unpackhi_pd(square[0], square[1]),
      _mm256_unpacklo_pd(square[2], square[3]), _mm256_unpackhi_pd(square[2], square[3])};
  for (int i = 0; i < 2; ++i) {
    square[i] = _mm256_permute2f128_pd(pairs[i], pairs[i + 2], 0x20);
    square[i + 2] = _mm256_permute2f128_pd(pairs[i], pairs[i + 2], 0x31);
  }
#else
  for (int i = 1; i < lanes; ++i)
    for (int j = 0; j < i; ++j)
      std::swap(as_numbers(&square[i])[j], as_numbers(&square[j])[i]);
#endif
}

template <typename Value, std::size_t... lane>
[[gnu::always_inline]] inline Pack pack_of(const Value &value, std::index_sequence<lane...> /*lanes*/)
{
  return Pack{value(static_cast<int>(lane))...};
}

/// The pack of `value(lane)`.
template <typename Value>
[[gnu::always_inline]] inline Pack pack_of(const Value &value)
{
  return pack_of(value, std::make_index_sequence<lanes>());
}
} // namespace bora::internal
