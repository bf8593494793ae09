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
  std::vector<double> soil_depths = {}; ///< Of the layers' centres in m, if a variable lies in the soil.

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
  soil,    ///< Layers of soil, rows and columns.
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
  std::string cell_methods =
      {}; ///< As CF says them, unless it is an instant. Without an `interval`, times count from the start.
  bool never_falls = false; ///< Whether it is a map of sums over time, of something that is not negative.
};

/// All that is fixed in a file of fields.
struct FieldLayout
{
  OutputGrid grid;
  std::vector<FieldVariable> variables;
  std::vector<FieldVariable> static_variables; ///< Without time, on the ground: one row on a slice.
  bool single_precision = false;
  bool is_compressed = false; ///< Once it is finished.
  std::string start_date = "2000-01-01 00:00:00";
  std::string title;
  std::string case_name;
  std::string parameters;
  double planet_radius = 0; ///< m; recorded unless 0.
};

/// How many values a @p variable has over each point of a @p grid.
inline std::size_t count_layers(const FieldVariable &variable, const OutputGrid &grid)
{
  return variable.extent == Extent::volume ? grid.levels.values.size()
         : variable.extent == Extent::soil ? grid.soil_depths.size()
                                           : 1;
}

inline std::size_t count_layers(const std::vector<FieldVariable> &variables, const OutputGrid &grid)
{
  std::size_t count = 0;
  for (const FieldVariable &variable : variables)
    count += count_layers(variable, grid);
  return count;
}

inline std::vector<std::string> names_of(const std::vector<FieldVariable> &variables)
{
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const FieldVariable &variable : variables)
    names.push_back(variable.name);
  return names;
}
} // namespace bora::internal
