#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "numerics/cubic_spline.h"

namespace bora::internal
{
constexpr double standard_lapse_rate = 0.0065; ///< K/m

/// The air at one pressure level of a column.
struct SoundingLevel
{
  double pressure;    ///< hPa
  double height;      ///< m
  double temperature; ///< K
  double vapour;      ///< Its mixing ratio.
  Wind wind;
};

/// A level's air, for a run that @p is_moist or not. Dry air gets the virtual temperature, and so the
/// density.
AirValues air_values(const SoundingLevel &level, bool is_moist);

/// Of one pressure level.
struct GlobalMeans
{
  double height;      ///< m
  double temperature; ///< K
};

/// The height in m of a @p pressure in hPa, in the US Standard Atmosphere of 1976.
double standard_height(double pressure);

/// Likewise, in K.
double standard_temperature(double pressure);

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

  /// The @p given levels go upward. The means @p at_top, of the last one, serve to continue the column to the
  /// @p lid (m).
  Sounding(std::vector<SoundingLevel> given, const GlobalMeans &at_top, double lid, double gravity);

  /// The air at a @p height. Its temperature is the true one.
  SoundingLevel at(double height) const;

private:
  void reconcile_heights();
  void continue_upward(const GlobalMeans &means, double lid);

  std::vector<SoundingLevel> levels; ///< With virtual temperatures.
  double metres_per_kelvin = 0;      ///< R/g: the scale height over the temperature.
  std::vector<double> heights;
  CubicSpline eastward;
  CubicSpline northward;
};
} // namespace bora::internal
