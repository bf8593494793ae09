#pragma once

#include <bora/base/constants.h>

#include <algorithm>
#include <cmath>

/// @file The air in which Weisman and Klemp (1982) grew their storms. Heights are in m.
namespace bora::internal::weisman_klemp
{
constexpr double tropopause = 12000;

/// From 0 at the ground to 1 at the tropopause.
inline double ascent(double z)
{
  return std::pow(std::clamp(z / tropopause, 0., 1.), 1.25);
}

inline double theta(double z, double gravity)
{
  return z < tropopause ? 300 + 43 * ascent(z) : 343 * std::exp(gravity * (z - tropopause) / (213 * air::cp));
}

/// The vapour's share of saturation, but for the cap near the ground.
inline double humidity(double z)
{
  return 1 - 0.75 * ascent(z);
}
} // namespace bora::internal::weisman_klemp
