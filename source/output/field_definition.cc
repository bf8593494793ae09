#include "output/field_definition.h"

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "output/netcdf_writing.h"

#include <boost/algorithm/string/predicate.hpp>
#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace bora::internal
{
namespace fs = std::filesystem;

namespace
{
struct Coordinate
{
  FieldVariable variable;
  const char *axis_letter;
  std::vector<double> values;
  const char *positive = "";
  const char *parameters = "Output/Grid gives";
};

std::vector<double> centres(const GridAxis &axis)
{
  std::vector<double> values(axis.size);
  for (unsigned i = 0; i < axis.size; ++i)
    values[i] = axis.centre(i);
  return values;
}

/// Rows, columns, and levels and soil if there are any.
std::vector<Coordinate> coordinates_of(const OutputGrid &grid)
{
  const FieldVariable z{"z", "m", "height above the level of flat ground", "altitude"};
  if (grid.is_slice())
    return {{z, "Z", centres(grid.rows), "up"},
            {{"x", "m", "distance along the slice", "projection_x_coordinate"}, "X", centres(grid.columns)}};
  std::vector<Coordinate> all{
      {{"lat", "degrees_north", "latitude", "latitude"}, "Y", centres(grid.rows)},
      {{"lon", "degrees_east", "longitude", "longitude"}, "X", centres(grid.columns)}};
  if (!grid.on_sphere) {
    all[0].variable = {"y", "m", "distance along y", "projection_y_coordinate"};
    all[1].variable = {"x", "m", "distance along x", "projection_x_coordinate"};
  }
  if (grid.levels.are_pressures)
    all.push_back({{"plev", "Pa", "pressure", "air_pressure"},
                   "Z",
                   grid.levels.values,
                   "down",
                   "Output/Pressure levels gives"});
  else if (!grid.levels.values.empty())
    all.push_back({z, "Z", grid.levels.values, "up", "Output/Heights and Output/Grid give"});
  if (!grid.soil_depths.empty())
    all.push_back({{"soil_depth", "m", "depth of the layer's centre", "depth"},
                   "Z",
                   grid.soil_depths,
                   "down",
                   "Physics/Soil depths gives"});
  return all;
}

nc_type value_type(const FieldLayout &layout)
{
  return layout.single_precision ? NC_FLOAT : NC_DOUBLE;
}

bool has_means(const FieldLayout &layout)
{
  return std::any_of(layout.variables.begin(), layout.variables.end(),
                     [](const FieldVariable &variable) { return variable.extent == Extent::interval; });
}

/// Defines the contents of a new file.
struct Definition
{
  int file;
  const fs::path &path;

  void attribute(int id, const char *name, const std::string &value) const
  {
    if (!value.empty())
      check_writing(nc_put_att_text(file, id, name, value.size(), value.data()), path);
  }

  int variable(const FieldVariable &variable, nc_type type, const std::vector<int> &dimensions) const
  {
    int id = 0;
    check_writing(nc_def_var(file, variable.name.c_str(), type, static_cast<int>(dimensions.size()),
                             dimensions.data(), &id),
                  path);
    attribute(id, "long_name", variable.long_name);
    attribute(id, "standard_name", variable.standard_name);
    attribute(id, "units", variable.units);
    attribute(id, "cell_methods", variable.cell_methods);
    return id;
  }

  /// Without values, it is the unlimited one.
  void coordinate(const Coordinate &coordinate) const
  {
    int id = 0;
    check_writing(nc_def_dim(file, coordinate.variable.name.c_str(), coordinate.values.size(), &id), path);
    attribute(variable(coordinate.variable, NC_DOUBLE, {id}), "axis", coordinate.axis_letter);
    attribute(id, "positive", coordinate.positive);
  }

  void field(const FieldVariable &field, nc_type type, const std::vector<int> &dimensions) const
  {
    const double missing = NC_FILL_DOUBLE;
    check_writing(nc_put_att_double(file, variable(field, type, dimensions), "_FillValue", type, 1, &missing),
                  path);
  }

  void time_bounds() const
  {
    int id = 0;
    check_writing(nc_def_dim(file, "bounds", 2, &id), path);
    variable({bounds_name, "", ""}, NC_DOUBLE, {time_axis, id});
    attribute(time_axis, "bounds", bounds_name);
  }

  /// CF wants a coordinate for the height in a name such as `u_10m`, and for the axis that a section is a
  /// mean over. Returns the values to write.
  std::map<int, double> scalar_coordinates(const FieldLayout &layout) const
  {
    std::map<int, double> values;
    const auto add = [&](const FieldVariable &scalar, double value, const auto &applies) {
      int id = -1;
      if (nc_inq_varid(file, scalar.name.c_str(), &id) == NC_NOERR ||
          std::none_of(layout.variables.begin(), layout.variables.end(), applies))
        return;
      id = variable(scalar, NC_DOUBLE, {});
      values[id] = value;
      attribute(id, "positive", scalar.standard_name == "height" ? "up" : "");
      for (const FieldVariable &field : layout.variables)
        if (applies(field) && nc_inq_varid(file, field.name.c_str(), &id) == NC_NOERR)
          attribute(id, "coordinates", scalar.name);
    };
    for (const int metres : {2, 10})
      add({text("height_", metres, "m"), "m", "height above the ground", "height"}, metres,
          [&](const FieldVariable &field) {
            return !field.standard_name.empty() && boost::ends_with(field.name, text("_", metres, "m"));
          });
    FieldVariable along = coordinates_of(layout.grid)[1].variable;
    along.name = along.standard_name;
    add(along, (layout.grid.columns.lower + layout.grid.columns.upper) / 2,
        [](const FieldVariable &field) { return field.extent == Extent::section; });
    return values;
  }

  void everything(const FieldLayout &layout) const
  {
    const std::vector<Coordinate> coordinates = coordinates_of(layout.grid);
    coordinate({{"time", "seconds since " + layout.start_date, "time", "time"}, "T", {}});
    attribute(time_axis, "calendar", "proleptic_gregorian");
    for (const Coordinate &spatial : coordinates)
      coordinate(spatial);

    for (const FieldVariable &fixed : layout.static_variables)
      field(fixed, value_type(layout), axes_of(fixed, true, layout.grid));
    const bool has_bounds = has_means(layout) || has_totals(layout);
    if (has_bounds)
      time_bounds();
    for (FieldVariable changing : layout.variables) {
      if (has_bounds && changing.cell_methods.empty())
        changing.cell_methods = "time: point";
      if (changing.extent != Extent::interval)
        field(changing, value_type(layout), axes_of(changing, false, layout.grid));
    }
    const std::map<int, double> scalars = scalar_coordinates(layout);

    attribute(NC_GLOBAL, "Conventions", "CF-1.8");
    attribute(NC_GLOBAL, "title", layout.title.empty() ? layout.case_name : layout.title);
    attribute(NC_GLOBAL, "source", "Bora " + version());
    attribute(NC_GLOBAL, "history", "Written by Bora " + version());
    attribute(NC_GLOBAL, "version", version());
    attribute(NC_GLOBAL, "case", layout.case_name);
    attribute(NC_GLOBAL, "parameters", layout.parameters);
    if (layout.planet_radius > 0)
      check_writing(nc_put_att_double(file, NC_GLOBAL, "planet_radius", NC_DOUBLE, 1, &layout.planet_radius),
                    path);

    end_definitions(file, path);
    int id = row_axis;
    for (const Coordinate &spatial : coordinates)
      check_writing(nc_put_var_double(file, id++, spatial.values.data()), path);
    for (const auto &[scalar, value] : scalars)
      check_writing(nc_put_var_double(file, scalar, &value), path);
  }
};
} // namespace

std::vector<int> axes_of(const FieldVariable &variable, bool is_static, const OutputGrid &grid)
{
  if (is_static)
    return grid.is_slice() ? std::vector<int>{column_axis} : std::vector<int>{row_axis, column_axis};
  switch (variable.extent) {
  case Extent::volume:
    return {time_axis, level_axis, row_axis, column_axis};
  case Extent::soil:
    return {time_axis, soil_axis, row_axis, column_axis};
  case Extent::section:
    return {time_axis, level_axis, row_axis};
  case Extent::number:
    return {time_axis};
  case Extent::interval:
    return {time_axis, bounds_axis};
  default:
    return {time_axis, row_axis, column_axis};
  }
}

bool has_totals(const FieldLayout &layout)
{
  return !has_means(layout) &&
         std::any_of(layout.variables.begin(), layout.variables.end(),
                     [](const FieldVariable &variable) { return !variable.cell_methods.empty(); });
}

void define_fields(int file, const fs::path &path, const FieldLayout &layout)
{
  Definition{file, path}.everything(layout);
}

std::vector<double> read_coordinate(int file, const std::string &name)
{
  int dimension = 0;
  int id = 0;
  int n_dimensions = 0;
  std::size_t size = 0;
  if (nc_inq_dimid(file, name.c_str(), &dimension) != NC_NOERR ||
      nc_inq_dimlen(file, dimension, &size) != NC_NOERR ||
      nc_inq_varid(file, name.c_str(), &id) != NC_NOERR ||
      nc_inq_varndims(file, id, &n_dimensions) != NC_NOERR || n_dimensions != 1)
    return {};
  std::vector<double> values(size);
  const std::size_t start = 0;
  return nc_get_vara_double(file, id, &start, &size, values.data()) == NC_NOERR ? values
                                                                                : std::vector<double>();
}

std::string mismatch(int file, const FieldLayout &layout)
{
  int format = 0;
  if (nc_inq_format(file, &format) != NC_NOERR ||
      (format != NC_FORMAT_64BIT_OFFSET && format != NC_FORMAT_NETCDF4_CLASSIC))
    return "has been converted to another NetCDF format";

  const std::vector<Coordinate> coordinates = coordinates_of(layout.grid);
  for (const Coordinate &coordinate : coordinates) {
    const std::vector<double> found = read_coordinate(file, coordinate.variable.name);
    const std::vector<double> &wanted = coordinate.values;
    const double tolerance = 1e-12 * (std::abs(wanted.front()) + std::abs(wanted.back()));
    if (!std::equal(found.begin(), found.end(), wanted.begin(), wanted.end(),
                    [&](double a, double b) { return std::abs(a - b) <= tolerance; }))
      return text("has another grid than ", coordinate.parameters);
  }

  std::vector<FieldVariable> fields = layout.variables;
  fields.insert(fields.end(), layout.static_variables.begin(), layout.static_variables.end());
  for (const FieldVariable &field : fields) {
    int id = 0;
    nc_type type = NC_NAT;
    if (nc_inq_varid(file, field.name.c_str(), &id) != NC_NOERR)
      return "has no variable '" + field.name + "'";
    if (nc_inq_vartype(file, id, &type) != NC_NOERR || type != value_type(layout))
      return "has another precision";
  }
  int n_variables = 0;
  int n_fields = has_means(layout) ? 1 : 0;
  nc_inq_nvars(file, &n_variables);
  // Coordinates and bounds have no missing values, and the files of earlier releases have fewer of them.
  for (int id = 0; id < n_variables; ++id)
    n_fields += nc_inq_att(file, id, "_FillValue", nullptr, nullptr) == NC_NOERR ? 1 : 0;
  if (n_fields != static_cast<int>(fields.size()))
    return "has variables that this run does not write";
  return {};
}
} // namespace bora::internal
