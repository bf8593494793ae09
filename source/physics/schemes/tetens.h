#pragma once

#include <cmath>

namespace bora::internal
{
/// The mixing ratio of saturated vapour in Kessler's scheme, at a @p temperature in K and @p pressure in Pa.
template <typename Number>
Number tetens_mixing_ratio(const Number &temperature, const Number &pressure)
{
  using std::exp;
  return 380. / pressure * exp(17.27 * (temperature - 273.) / (temperature - 36.));
}
} // namespace bora::internal
