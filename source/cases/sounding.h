#pragma once

#include <bora/equations/problems.h>

#include "numerics/cubic_spline.h"

namespace bora::internal
{
/// The air at one pressure level of a column.
struct SoundingLevel
{
  double pressure;    ///< hPa
  double height;      ///< m
  double temperature; ///< K
  double vapour;      ///< Its mixing ratio.
  Wind wind;
};

/// The temperature in K of the US Standard Atmosphere of 1976 at a @p pressure in hPa.
double standard_temperature(double pressure);

/// Its height in m there.
double standard_height(double pressure);

/**
 * A column of air at every height, in hydrostatic balance, from its values on pressure levels.
 *
 * The logarithm of the pressure is a piecewise cubic of height whose slopes are the levels' temperatures. So
 * the levels keep their heights, which drive the wind, and the temperature between them fits their distance.
 */
class Sounding
{
public:
  Sounding() = default;

  /// The @p levels go upward. The global mean of the last one's height, @p mean_top_height, is needed to
  /// continue the column to the @p lid (both in m).
  Sounding(std::vector<SoundingLevel> levels, double mean_top_height, double lid, double gravity);

  /// The air at a @p height. Its temperature is the true one.
  SoundingLevel at(double height) const;

private:
  void reconcile_heights();
  void continue_upward(double mean_top_height, double lid);

  std::vector<SoundingLevel> levels; ///< With virtual temperatures.
  double metres_per_kelvin = 0;      ///< R/g: the scale height over the temperature.
  std::vector<double> heights;
  CubicSpline eastward;
  CubicSpline northward;
};
} // namespace bora::internal
