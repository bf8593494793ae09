#pragma once

#include <string>
#include <vector>

namespace bora::internal
{
/// The centres of equal boxes.
struct GridAxis
{
  unsigned size = 0;
  double lower = 0;
  double upper = 0;

  double centre(unsigned index) const { return lower + (upper - lower) * (index + 0.5) / size; }
};

struct OutputGrid
{
  bool on_sphere = true;
  GridAxis columns; ///< Longitude in degrees, or x in m.
  GridAxis rows;    ///< Latitude in degrees, or z in m.

  static OutputGrid sphere(unsigned n_longitudes, unsigned n_latitudes)
  {
    return {true, {n_longitudes, 0, 360}, {n_latitudes, -90, 90}};
  }

  static OutputGrid slice(const GridAxis &x, const GridAxis &z) { return {false, x, z}; }
};

struct FieldVariable
{
  std::string name;
  std::string units; ///< As UDUNITS spells them, such as "m s-1" or "1".
  std::string long_name;
  std::string standard_name = {}; ///< From the CF table, or empty.
};

/// All that is fixed in a file of fields.
struct FieldLayout
{
  OutputGrid grid;
  std::vector<FieldVariable> variables;
  std::vector<FieldVariable> static_variables; ///< Without time, on the ground: one row on a slice.
  bool single_precision = false;
  std::string start_date = "2000-01-01 00:00:00";
  std::string title;
  std::string case_name;
  std::string parameters;
};

/// Why a tracer cannot have this name in the file, to follow "The name ...". Empty if it can.
std::string tracer_name_fault(const std::string &name);
} // namespace bora::internal
