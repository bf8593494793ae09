#pragma once

#include "numerics/array.h"
#include "numerics/inverse_root.h"

#include <xsimd/xsimd.hpp>

namespace bora::internal
{
/// As many doubles as the processor handles at once.
using Pack = xsimd::batch<double>;
using Mask = xsimd::batch_bool<double>;
constexpr int lanes = static_cast<int>(Pack::size);

/// The number of packs that hold @p count numbers.
constexpr int packs_for(int count)
{
  return (count + lanes - 1) / lanes;
}

inline Pack *as_packs(double *aligned)
{
  return reinterpret_cast<Pack *>(aligned);
}

inline const Pack *as_packs(const double *aligned)
{
  return reinterpret_cast<const Pack *>(aligned);
}

inline double *as_numbers(Pack *packs)
{
  return reinterpret_cast<double *>(packs);
}

inline const double *as_numbers(const Pack *packs)
{
  return reinterpret_cast<const double *>(packs);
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
