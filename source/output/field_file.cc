#include "output/field_file.h"

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "files/atomic_file.h"
#include "files/open_file.h"
#include "formats/netcdf_lock.h"
#include "output/netcdf_writing.h"

#include <arpa/inet.h>
#include <boost/algorithm/string/predicate.hpp>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace bora::internal
{
namespace fs = std::filesystem;

namespace
{
constexpr std::uint64_t record_count_offset = 4;

/// Coordinates are defined first and in this order, so these are the ids of both dimensions and variables.
enum Axis
{
  time_axis,
  row_axis,
  column_axis,
  level_axis,
  soil_axis,
  bounds_axis
};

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

std::size_t product(const std::vector<std::size_t> &sizes)
{
  return std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies<>());
}

nc_type value_type(const FieldLayout &layout)
{
  return layout.single_precision ? NC_FLOAT : NC_DOUBLE;
}

constexpr const char *bounds_name = "time_bounds";

bool has_means(const FieldLayout &layout)
{
  return std::any_of(layout.variables.begin(), layout.variables.end(),
                     [](const FieldVariable &variable) { return variable.extent == Extent::interval; });
}

/// Whether a variable sums up the time since the start.
bool has_totals(const FieldLayout &layout)
{
  return !has_means(layout) &&
         std::any_of(layout.variables.begin(), layout.variables.end(),
                     [](const FieldVariable &variable) { return !variable.cell_methods.empty(); });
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

/// Empty if the file has no such coordinate.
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

/// What keeps a run with @p layout from continuing the file, or "".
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

/// The library has no call that drops records. The bytes of those dropped are overwritten by the next.
void set_record_count(const fs::path &path, std::size_t count)
{
  const std::uint32_t big_endian = htonl(static_cast<std::uint32_t>(count));
  const OpenFile file(path, OpenFile::Access::update);
  file.write(record_count_offset, {reinterpret_cast<const char *>(&big_endian), sizeof(big_endian)});
  file.sync();
}
} // namespace

FieldFile::FieldFile(fs::path file_path, FieldLayout file_layout, std::optional<double> resume_time)
    : path(std::move(file_path)), layout(std::move(file_layout))
{
  const NetcdfLock lock;
  const OutputGrid &grid = layout.grid;
  const std::array<std::size_t, 6> sizes{
      1, grid.rows.size, grid.columns.size, grid.levels.values.size(), grid.soil_depths.size(), 2};
  for (const bool is_static : {false, true})
    for (const FieldVariable &variable : is_static ? layout.static_variables : layout.variables) {
      Slot &slot = slots[variable.name];
      slot.is_static = is_static;
      for (const int axis : axes_of(variable, is_static, grid)) {
        if (axis == row_axis)
          slot.row_axis = slot.sizes.size();
        slot.sizes.push_back(sizes[axis]);
      }
    }
  try {
    if (resume_time && fs::exists(path))
      reopen(*resume_time);
    else
      create();
    int earlier_mode = 0;
    check_writing(nc_set_fill(file, NC_NOFILL, &earlier_mode), path);
  } catch (const std::exception &) {
    close();
    throw;
  }
}

FieldFile::~FieldFile()
{
  close();
}

void FieldFile::create()
{
  is_draft = true;
  file = create_appendable_draft(path);
  Definition{file, path}.everything(layout);
}

std::vector<double> FieldFile::coordinate(const fs::path &path, const std::string &name)
{
  const NetcdfLock lock;
  int file = -1;
  if (nc_open(fs::absolute(path).c_str(), NC_NOWRITE, &file) != NC_NOERR)
    return {};
  std::vector<double> found = read_coordinate(file, name);
  nc_close(file);
  return found;
}

bool FieldFile::has_heights(const fs::path &path, const GridAxis &rows)
{
  const std::vector<double> found = coordinate(path, "z");
  return found.size() == rows.size && std::abs(found.front() - rows.centre(0)) <= 1e-12 * rows.upper;
}

void FieldFile::require_match(const fs::path &path, const FieldLayout &layout)
{
  const NetcdfLock lock;
  if (!fs::exists(path))
    return;
  int file = -1;
  const int status = nc_open(fs::absolute(path).c_str(), NC_NOWRITE, &file);
  const std::string fault =
      status == NC_NOERR ? mismatch(file, layout) : text("cannot be read (", nc_strerror(status), ")");
  if (status == NC_NOERR)
    nc_close(file);
  if (!fault.empty())
    throw InputError(text("'", path.string(), "' ", fault, ". Resume with the earlier output settings, or ",
                          "move the file away to start a new one."));
}

void FieldFile::reopen(double resume_time)
{
  require_match(path, layout);
  const fs::path absolute = fs::absolute(path);
  check_writing(nc_open(absolute.c_str(), NC_NOWRITE, &file), path);
  const std::vector<double> times = read_coordinate(file, "time");
  int format = 0;
  check_writing(nc_inq_format(file, &format), path);
  close();
  if (format != NC_FORMAT_64BIT_OFFSET)
    NetcdfCopy(path, false).publish();

  // Beyond the end of a file that was cut short, the library reads zeros.
  while (n_records < times.size() && times[n_records] <= resume_time &&
         (n_records == 0 || times[n_records] > times[n_records - 1]))
    ++n_records;
  if (n_records < times.size())
    set_record_count(path, n_records);
  file = open_appendable(path);
}

void FieldFile::close()
{
  const NetcdfLock lock;
  // Closing would count a half-written record, and so would nc_abort. Such a file is left as after a kill.
  if (file >= 0 && (is_draft || !record_is_open))
    nc_close(file);
  file = -1;
  std::error_code ignored;
  if (is_draft)
    fs::remove(draft_of(path), ignored);
}

void FieldFile::write(const std::string &name, unsigned first_row, std::vector<double> values)
{
  const NetcdfLock lock;
  Slot &slot = slots.at(name);
  const std::size_t row_size = product(slot.sizes) / slot.n_rows();
  const std::size_t n_rows = values.size() / row_size;
  if (first_row != slot.rows_written || values.size() % row_size != 0 || first_row + n_rows > slot.n_rows())
    throw std::logic_error(text("The rows of '", name, "' must be written whole, once and in order."));

  std::replace_if(
      values.begin(), values.end(), [](double x) { return std::isnan(x); }, NC_FILL_DOUBLE);
  std::vector<std::size_t> start(slot.sizes.size(), 0);
  std::vector<std::size_t> count = slot.sizes;
  if (!slot.is_static)
    start.front() = n_records;
  if (slot.row_axis) {
    start[*slot.row_axis] = first_row;
    count[*slot.row_axis] = n_rows;
  }
  record_is_open = record_is_open || !slot.is_static;
  int id = 0;
  check_writing(nc_inq_varid(file, name.c_str(), &id), path);
  const int status = nc_put_vara_double(file, id, start.data(), count.data(), values.data());
  // Values too large for a float come from a run that is blowing up, which is not this file's error.
  check_writing(status == NC_ERANGE ? NC_NOERR : status, path);
  slot.rows_written += n_rows;
}

std::vector<double> FieldFile::read(const std::string &name, std::size_t record) const
{
  const NetcdfLock lock;
  const Slot &slot = slots.at(name);
  std::vector<std::size_t> start(slot.sizes.size(), 0);
  start.front() = slot.is_static ? 0 : record;
  std::vector<double> values(product(slot.sizes));
  int id = 0;
  check_writing(nc_inq_varid(file, name.c_str(), &id), path);
  check_writing(nc_get_vara_double(file, id, start.data(), slot.sizes.data(), values.data()), path);
  std::replace(values.begin(), values.end(), NC_FILL_DOUBLE, std::nan(""));
  return values;
}

void FieldFile::commit(double time)
{
  const NetcdfLock lock;
  for (const auto &[name, slot] : slots)
    if (slot.rows_written != slot.n_rows() && (is_draft || !slot.is_static))
      throw std::logic_error(text("Rows of '", name, "' are missing from the record."));

  int id = 0;
  if (has_totals(layout) && nc_inq_varid(file, bounds_name, &id) == NC_NOERR) {
    const std::array<std::size_t, 2> start{n_records, 0};
    const std::array<std::size_t, 2> count{1, 2};
    check_writing(nc_put_vara_double(file, id, start.data(), count.data(), std::array{0., time}.data()),
                  path);
  }
  check_writing(nc_inq_varid(file, "time", &id), path);
  check_writing(nc_put_var1_double(file, id, &n_records, &time), path);
  check_writing(nc_sync(file), path);
  if (is_draft)
    publish_draft(path);
  else
    OpenFile(path, OpenFile::Access::read).sync();

  ++n_records;
  is_draft = record_is_open = false;
  for (auto &[name, slot] : slots)
    slot.rows_written = 0;
}
} // namespace bora::internal
