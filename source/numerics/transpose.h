#pragma once

#include "numerics/simd.h"

#include <array>

/// @file Moving numbers between the lanes of packs.
namespace bora::internal
{
#if __has_builtin(__builtin_shufflevector)
/// Exchanges the binary digit @p bit, and all higher ones, between the numbers of rows and those of lanes.
template <std::size_t bit, typename Row, std::size_t size, std::size_t... lane>
[[gnu::always_inline]] inline void exchange_digits(std::array<Row, size> &square,
                                                   std::index_sequence<lane...> all)
{
  if constexpr (bit < size) {
#pragma GCC unroll 16
    for (std::size_t row = 0; row < size; ++row)
      if ((row & bit) == 0) {
        const typename Row::register_type low = square[row];
        const typename Row::register_type high = square[row + bit];
        square[row] = __builtin_shufflevector(low, high, ((lane & bit) == 0 ? lane : size + lane - bit)...);
        square[row + bit] =
            __builtin_shufflevector(low, high, ((lane & bit) == 0 ? lane + bit : size + lane)...);
      }
    exchange_digits<2 * bit>(square, all);
  }
}
#endif

/// Exchanges the rows and lanes of a square of packs.
template <typename Row>
[[gnu::always_inline]] inline void transpose(std::array<Row, Row::size> &square)
{
#if __has_builtin(__builtin_shufflevector)
  exchange_digits<1>(square, std::make_index_sequence<Row::size>());
#else
  auto *numbers = reinterpret_cast<typename Row::value_type *>(square.data());
  for (std::size_t i = 1; i < Row::size; ++i)
    for (std::size_t j = 0; j < i; ++j)
      std::swap(numbers[i * Row::size + j], numbers[j * Row::size + i]);
#endif
}

/// For each lane of a pack, the number of a lane.
template <typename Real>
struct alignas(PackOf<Real>) LaneNumbers : std::array<xsimd::as_integer_t<Real>, lanes_of<Real>>
{
};

/// Each lane takes the value of the lane that @p sources names.
template <typename Real>
[[gnu::always_inline]] inline PackOf<Real> permuted(const PackOf<Real> &pack,
                                                    const LaneNumbers<Real> &sources)
{
#if defined(__GNUC__) && !defined(__clang__)
  using Numbers [[gnu::vector_size(sizeof pack), gnu::may_alias]] = xsimd::as_integer_t<Real>;
  return __builtin_shuffle(static_cast<typename PackOf<Real>::register_type>(pack),
                           *reinterpret_cast<const Numbers *>(sources.data()));
#else
  PackOf<Real> result;
  for (int lane = 0; lane < lanes_of<Real>; ++lane)
    as_numbers(&result)[lane] = as_numbers(&pack)[sources[lane]];
  return result;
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
