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

  /// Starts at a valley's @p floor, unless that is too shallow to hold a point.
  void reach_down_to(double floor) { lower = floor < 2 * lower - centre(0) ? floor : lower; }
};

/// The third axis of a grid.
struct OutputLevels
{
  bool are_pressures = false;
  std::vector<double> values = {}; ///< Pa, or m above sea level. None in two dimensions.
};

struct OutputGrid
{
  bool on_sphere = true;
  GridAxis columns; ///< Longitude in degrees, or x in m.
  GridAxis rows;    ///< Latitude in degrees, or y or z in m.
  OutputLevels levels = {};

  bool is_slice() const { return !on_sphere && levels.values.empty(); }

  static OutputGrid sphere(unsigned n_longitudes, unsigned n_latitudes)
  {
    return {true, {n_longitudes, 0, 360}, {n_latitudes, -90, 90}};
  }

  static OutputGrid slice(const GridAxis &x, const GridAxis &z) { return {false, x, z}; }
};

/// The axes along which a variable varies, besides time.
enum class Extent
{
  plane,   ///< Rows and columns.
  volume,  ///< Levels, rows and columns.
  section, ///< Levels and rows.
  number,  ///< None.
  interval ///< The first and the last time of a record that holds means.
};

struct FieldVariable
{
  std::string name;
  std::string units; ///< As UDUNITS spells them, such as "m s-1" or "1".
  std::string long_name;
  std::string standard_name = {}; ///< From the CF table, or empty.
  Extent extent = Extent::plane;
  std::string cell_methods = {}; ///< What it is a mean over, as CF says it.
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
  double planet_radius = 0; ///< m; recorded unless 0.
};

/// Why a tracer cannot have this name in the file, to follow "The name ...". Empty if it can.
std::string tracer_name_fault(const std::string &name);

/// Whether the results of three-dimensional runs use a name that tracer_name_fault() allows.
bool is_taken_in_three_dimensions(const std::string &name);
} // namespace bora::internal
