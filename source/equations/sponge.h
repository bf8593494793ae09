#pragma once

#include <bora/base/constants.h>

#include <cmath>

namespace bora::internal
{
/// The strength, from 0 to 1, of a sponge of some @p thickness at a @p distance from its boundary.
inline double sponge_profile(double distance, double thickness)
{
  return distance < thickness ? std::pow(std::cos(pi / 2 * distance / thickness), 2) : 0;
}
} // namespace bora::internal
