#pragma once

#include <bora/numerics/place.h>

#include <array>
#include <string>
#include <vector>

namespace bora::internal
{
/// A shipped table of the twelve months against two coordinates, in which it interpolates linearly.
class Climatology
{
public:
  /// Of the variable of that @p name in a @p file of the folder `data`. Throws InputError.
  Climatology(const std::string &file, const std::string &name);

  /// So many @p days after the year's start, at coordinates in the file's order and units.
  double operator()(double days, double row, double column) const;

  /// For maps.
  double operator()(double days, const Place &place) const;

  /// Each is read when it is first asked for.
  static const Climatology &sea_temperature();
  static const Climatology &sea_ice();
  static const Climatology &snow_cover();
  static const Climatology &ozone(); ///< In mol/mol, against the pressure in Pa and the latitude in degrees.

private:
  std::array<std::vector<double>, 2> axes;
  bool is_map; ///< If so, its columns go round the globe.
  std::vector<float> values;
};
} // namespace bora::internal
