#pragma once

#include <cmath>
#include <optional>
#include <string>

namespace bora::internal
{
/// What a variable must hold. That decides the names that are tried and the units that are converted.
enum class Quantity
{
  any,            ///< Taken in the file's units; the variable must be named.
  height,         ///< Of a pressure level, in m.
  relief,         ///< Of the ground, in m.
  eastward_wind,  ///< m/s
  northward_wind, ///< m/s
};

/// Which field of which NetCDF file to read.
struct FieldRequest
{
  std::string file;                  ///< A local path.
  std::string variable = {};         ///< Empty: the quantity's usual names.
  Quantity quantity = Quantity::any; ///< See Quantity.
  double level = 500;                ///< hPa, where the variable has several levels.
  int time_index = 0;                ///< From 0, unless one of the next two chooses the time.
  std::string date = {};             ///< FieldOrigin::date or its first parts; applies if the file has dates.
  std::optional<double> seconds = {}; ///< Since the date in the time coordinate's units.
};

/// Whether two pressures are the same but for rounding.
inline bool is_same_level(double a, double b)
{
  return std::abs(a - b) < 1e-4 * std::abs(b);
}

/// What a file says of the field that was read.
struct FieldOrigin
{
  std::optional<double> level; ///< hPa
  int time_index = 0;          ///< From 0.
  std::string date;            ///< Such as "2011-01-15 12:00:00" (UTC), or "".
  std::string name;            ///< File and variable, to begin a message.
  std::string report;          ///< One line for the log: what was found and converted.
};
} // namespace bora::internal
