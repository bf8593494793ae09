#pragma once

#include <cmath>

namespace bora::internal
{
/// The mixing ratio of saturated vapour in Kessler's scheme, at a @p temperature in K and @p pressure in Pa.
inline double tetens_mixing_ratio(double temperature, double pressure)
{
  return 380 / pressure * std::exp(17.27 * (temperature - 273) / (temperature - 36));
}
} // namespace bora::internal
