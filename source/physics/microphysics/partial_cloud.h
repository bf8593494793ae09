#pragma once

#include <algorithm>
#include <cmath>

/// @file
/// Cloud in a part of a level (Sundqvist et al. 1989). The total water is spread evenly within a *width* to
/// either side of its mean, and all that lies beyond saturation has condensed.
namespace bora::internal::partial_cloud
{
/// From 0 where the nodes have a @p spacing of 1 km, to 1 from 100 km on.
inline double coarseness(double spacing)
{
  return std::clamp(std::log(spacing / 1e3) / std::log(100.), 0., 1.);
}

/// That width over the saturated vapour, which is one less the humidity at which the first cloud forms. On a
/// coarse mesh it grows with height, up to its value @p aloft.
inline double relative_width(double pressure_share, double coarseness, double aloft)
{
  constexpr double at_ground = 0.08;
  return coarseness *
         (at_ground + (aloft - at_ground) * (1 - pressure_share * pressure_share * pressure_share));
}

/// The mean condensate, if air of the mean water would have so much, or lack so much of saturation.
inline double condensate(double excess, double width)
{
  return excess <= -width ? 0 : excess >= width ? excess : (excess + width) * (excess + width) / (4 * width);
}

/// The share of the level that the cloud fills, if it has that mean @p condensate. No cloud is empty.
inline double fraction(double condensate, double width)
{
  constexpr double visible = 1e-6;
  return std::min(std::sqrt(condensate / std::max(width, visible)), 1.);
}
} // namespace bora::internal::partial_cloud
