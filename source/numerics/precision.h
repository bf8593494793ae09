#pragma once

#include "numerics/simd.h"

#include <array>

/// @file Packs of `double` or of `float`, which has twice the lanes.
namespace bora::internal
{
template <typename Real>
using PackOf = xsimd::batch<Real>;

template <typename Real>
constexpr int lanes_of = static_cast<int>(PackOf<Real>::size);

/// Something for each Pack whose numbers fit side by side in one PackOf<Real>.
template <typename Real, typename Item = int>
using Parts = std::array<Item, sizeof(double) / sizeof(Real)>;

/// Puts @p count packs into one @p part of the lanes of as many @p wide ones.
template <typename Real>
void set_part(PackOf<Real> *wide, int part, const Pack *packs, int count)
{
  Real *to = reinterpret_cast<Real *>(wide) + part * lanes;
  const double *from = as_numbers(packs);
  for (int i = 0; i < count; ++i, to += lanes_of<Real>, from += lanes)
    for_each_index(lanes, [=](std::size_t lane) { to[lane] = static_cast<Real>(from[lane]); });
}

/// The reverse of set_part().
template <typename Real>
void get_part(const PackOf<Real> *wide, int part, Pack *packs, int count)
{
  const Real *from = reinterpret_cast<const Real *>(wide) + part * lanes;
  double *to = as_numbers(packs);
  for (int i = 0; i < count; ++i, from += lanes_of<Real>, to += lanes)
    for_each_index(lanes, [=](std::size_t lane) { to[lane] = from[lane]; });
}
} // namespace bora::internal
