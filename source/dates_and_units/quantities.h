#pragma once

#include "dates_and_units/units.h"
#include "text/spelling.h"

#include <vector>

/// @file
/// The names and units that ERA5, GFS, NCEP, MERRA and CMIP files use.

namespace bora::internal
{
/// Geopotential over this is geopotential height, by the WMO's definition. In m/s².
constexpr double standard_gravity = 9.80665;

/// What a variable must hold. That decides the names that are tried and the units that are converted.
enum class Quantity
{
  any,    ///< The variable must be named.
  height, ///< Of a pressure level.
  temperature,
  eastward_wind,
  northward_wind,
  specific_humidity,
  mixing_ratio, ///< Of vapour.
  relative_humidity,
  relief, ///< The height of the ground.
  surface_pressure,
  land_fraction,
  skin_temperature,
  sea_temperature,
  sea_ice,
  snow, ///< Its water.
  soil_temperature,
  soil_water
};

/// How files call a quantity.
struct Convention
{
  const char *description;
  const char *unit;           ///< To which it is converted.
  const char *other_units;    ///< Examples, for messages.
  const char *names;          ///< In lower case, the likeliest first.
  const char *standard_names; ///< CF's.
};

Convention convention(Quantity quantity);

/// Whether the quantity belongs to the ground rather than to a level in the air.
bool is_at_ground(Quantity quantity);

/// Whether it is one of those that a state has on its levels.
bool is_of_air(Quantity quantity);

bool is_in_soil(Quantity quantity);
bool is_wind(Quantity quantity);

/// Whether a height of this @p standard_name is in plain metres, and not in geopotential ones.
bool is_geometric_height(const std::string &standard_name);

/// The conversion from @p units to the quantity's own. Geopotential becomes height.
std::optional<Conversion> conversion_to(Quantity quantity, const std::string &units);
} // namespace bora::internal
