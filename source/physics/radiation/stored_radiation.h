#pragma once

#include "physics/radiation/transfer.h"
#include "physics/surface_numbers.h"

namespace bora::internal
{
/**
 * What is kept of a column's radiation between two solves, besides the air's heating. With it each node
 * follows its own sun, skin, albedo and lowest air at every step (Hogan and Bozzo 2015).
 */
struct StoredRadiation
{
  static const SurfaceNumbers<StoredRadiation> &fields();

  /// The heating on the levels: in W/kg by the longwave, and that for each W/m² of sunlight at the top.
  static constexpr std::array<const char *, 2> heatings{"longwave_heating", "shortwave_heating"};

  /// From a solve of the lowest @p n_levels of a @p sky. Without a sun the @p shortwave is null.
  static StoredRadiation of(const SkyColumn &sky, int n_levels, const Fluxes &longwave,
                            const Fluxes *shortwave);

  struct Weather
  {
    double sunlight; ///< At the top, in W/m².
    double skin_temperature;
    double albedo;
  };

  struct Budget
  {
    double shortwave_down, longwave_down; ///< At the ground, in W/m².
    double absorbed, outgoing;            ///< At the top.
  };

  /// Lets the @p air of a column radiate for a @p step, at those two rates of @p heating.
  Budget apply(const Weather &weather, const std::array<Profile, 2> &heating, double step,
               ColumnAir &air) const;

  double emission = 0;        ///< Of the ground at the solve, in W/m².
  double sky_emission = 0;    ///< Downward there.
  double sky_emissivity = 0;  ///< That over what the lowest air would emit if it were black.
  double window = 0;          ///< See Fluxes.
  double upper_longwave = 0;  ///< What the air above the lid absorbs, in W/m².
  double upper_shortwave = 0; ///< The same as a share of the sunlight.
  double transmittance = 0;   ///< Of the sunlight, to a black ground.
  double reflectance = 0;     ///< Of the sky, for light from below.
};
} // namespace bora::internal
