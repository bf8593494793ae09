#pragma once

#include "numerics/array.h"
#include "numerics/inverse_root.h"

#include <xsimd/xsimd.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace bora::internal
{
/// As many doubles as the processor handles at once.
using Pack = xsimd::batch<double>;
using Mask = xsimd::batch_bool<double>;
constexpr int lanes = static_cast<int>(Pack::size);

/// A pack of `double`, or of `float`, which has twice the lanes.
template <typename Real>
using PackOf = xsimd::batch<Real>;

template <typename Real>
constexpr int lanes_of = static_cast<int>(PackOf<Real>::size);

/// The number of packs that hold @p count numbers.
template <typename Real = double>
constexpr int packs_for(int count)
{
  return (count + lanes_of<Real> - 1) / lanes_of<Real>;
}

template <typename Real>
PackOf<Real> *as_packs(Real *aligned)
{
  return reinterpret_cast<PackOf<Real> *>(aligned);
}

template <typename Real>
const PackOf<Real> *as_packs(const Real *aligned)
{
  return reinterpret_cast<const PackOf<Real> *>(aligned);
}

template <typename Real>
Real *as_numbers(PackOf<Real> *packs)
{
  return reinterpret_cast<Real *>(packs);
}

template <typename Real>
const Real *as_numbers(const PackOf<Real> *packs)
{
  return reinterpret_cast<const Real *>(packs);
}

/// 0, 1, 2 and so on.
template <typename Real>
PackOf<Real> lane_numbers()
{
  std::array<Real, lanes_of<Real>> numbers{};
  std::iota(numbers.begin(), numbers.end(), Real(0));
  return PackOf<Real>::load_unaligned(numbers.data());
}

/// Not-a-number becomes a bound.
inline Pack clamped(const Pack &x, double lowest, double highest)
{
  return select(x > Pack(lowest), min(x, Pack(highest)), Pack(lowest));
}

/// 1/√x to round-off. With AVX-512, refining an estimate is several times as fast as a root and a division.
template <>
inline Pack inverse_root(const Pack &x)
{
#ifdef __AVX512F__
  Pack y(_mm512_rsqrt14_pd(x));
  for (int i = 0; i < 2; ++i)
    y += 0.5 * y * (1. - x * y * y);
  return y;
#else
  return 1. / sqrt(x);
#endif
}

template <typename Real>
Real largest_lane(const xsimd::batch<Real> &x)
{
  const auto *values = reinterpret_cast<const Real *>(&x);
  return *std::max_element(values, values + xsimd::batch<Real>::size);
}

/// @p values in packs; the last value also fills the spare lanes.
inline Array<Pack> padded(const std::vector<double> &values)
{
  Array<Pack> packs(packs_for(static_cast<int>(values.size())), Pack(values.back()));
  std::copy(values.begin(), values.end(), as_numbers(packs.data()));
  return packs;
}
} // namespace bora::internal
