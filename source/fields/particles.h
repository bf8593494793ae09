#pragma once

#include <bora/base/constants.h>

#include <algorithm>
#include <cmath>

namespace bora::internal
{
/// A kind of precipitation: spheres whose number falls with the diameter D as N₀ exp(-λD), and which fall at
/// a Dᵇ in air of 1.28 kg/m³. All is in SI units. A *content* is their mass in a m³ of air.
struct Particles
{
  /// N₀, at a temperature in K.
  double intercept(double temperature) const
  {
    return cold_gain == 0 ? warm_intercept
                          : warm_intercept * std::exp(cold_gain * std::clamp(273.15 - temperature, 0., 60.));
  }

  /// 1/λ.
  double size(double content, double intercept) const
  {
    return std::sqrt(std::sqrt(content / (pi * density * intercept)));
  }

  /// The radar's reflectivity factor, in mm⁶/m³. Ice scatters less than the drops that it would melt to
  /// (Smith 1984).
  double echo(double content, double temperature) const
  {
    if (content <= 0)
      return 0;
    const double number = intercept(temperature);
    return 720e18 * number * std::pow(size(content, number), 7) *
           (density < 1000 ? 0.224 * density * density / 1e6 : 1);
  }

  const char *name; ///< Of its tracer.
  double density;
  double warm_intercept;
  double cold_gain; ///< Of ln N₀, for each K below freezing.
  double a;
  double b;
};

/// Those of Hong and Lim (2006).
namespace particles
{
inline constexpr Particles rain{"rain", 1000, 8e6, 0, 841.9, 0.8};
inline constexpr Particles snow{"snow", 100, 2e6, 0.12, 11.72, 0.41};
inline constexpr Particles graupel{"graupel", 500, 4e6, 0, 330, 0.8};
} // namespace particles
} // namespace bora::internal
