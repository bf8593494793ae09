#include "dates_and_units/quantities.h"
#include "formats/netcdf_encoding.h"
#include "formats/netcdf_projection.h"
#include "formats/netcdf_times.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

/// What CF's `cell_methods` (section 7.3) or a modifier of the standard name (3.3) makes of the quantity.
std::string statistic_of(const NetcdfSource &file, const Variable &variable)
{
  const std::vector<std::string> name = split(file.attribute(variable, "standard_name"), ' ');
  if (name.size() > 1 && is_among(name.back(), "standard_error number_of_observations status_flag"))
    return name.back();
  if (!name.empty() && name[0].find("_anomaly") != std::string::npos)
    return "anomaly";
  const std::vector<std::string> words = split(file.attribute(variable, "cell_methods"), ' ');
  std::string statistic;
  bool concerns_time = false;
  for (const std::string &word : words) {
    if (is_among(word, "variance standard_deviation range sum_of_squares"))
      return word;
    if (concerns_time && is_among(word, "mean median maximum minimum sum"))
      statistic = word;
    const bool names_axis = !word.empty() && word.back() == ':';
    concerns_time = names_axis && (concerns_time || word.find("time") != std::string::npos);
  }
  return statistic;
}

StoredField::WindAxes wind_axes_of(const NetcdfSource &file, const Variable &variable)
{
  using Axes = StoredField::WindAxes;
  // Converters of GRIB keep its flag, but give the same standard name either way.
  if (const std::vector<double> flag = file.numbers(variable, "GRIB_uvRelativeToGrid").values; !flag.empty())
    return flag[0] != 0 ? Axes::grid : Axes::east_and_north;
  const std::string name = file.attribute(variable, "standard_name");
  if (is_among(name, "x_wind y_wind grid_eastward_wind grid_northward_wind"))
    return Axes::grid;
  return is_among(name, "eastward_wind northward_wind") ? Axes::east_and_north : Axes::unstated;
}

class NetcdfField : public StoredField
{
public:
  NetcdfField(std::shared_ptr<const NetcdfSource> source, const Variable &variable)
      : file(std::move(source)), variable(variable), encoding(*file, variable)
  {
    name = file->describe(variable);
    units = file->attribute(variable, "units");
    statistic = statistic_of(*file, variable);
    missing_rule = encoding.missing_rule();
    wind_axes = wind_axes_of(*file, variable);
    points_down = lower_case(file->attribute(variable, "positive")) == "down";
    for (const NetcdfSource::Dimension &dimension : variable.dimensions)
      if (dimension.length == 0)
        file->refuse(variable, "its dimension '", dimension.name, "' is empty. Use a complete file.");

    const std::vector<Coordinate> coordinates = coordinates_of(*file, variable);
    find_grid(coordinates);
    const Variable *vertical = nullptr;
    if (grid != Grid::slice)
      levels = levels_of(*file, variable, coordinates, vertical);
    if (vertical != nullptr && !vertical->dimensions.empty() && !levels.pressures.empty())
      level_dimension = vertical->dimensions[0].id;

    NetcdfTimes found(*file, variable, coordinates);
    time_dimensions = found.dimensions;
    times = std::move(found.records);
    calendar = found.calendar;
    date_fault = found.date_fault;
    check_other_dimensions(coordinates);
  }

  std::vector<double> read(std::size_t time, std::size_t level) const override
  {
    return read_part(time, level, {{0, 0}, {columns.size(), rows.size()}});
  }

  std::vector<double> read_part(std::size_t time, std::size_t level, const RecordPart &part) const override
  {
    const auto [n_columns, n_rows] = part.count;
    std::vector<std::size_t> start(variable.dimensions.size(), 0);
    std::vector<std::size_t> count(variable.dimensions.size(), 1);
    bool is_by_rows = true;
    for (std::size_t i = start.size(); i-- > 0;) {
      const NetcdfSource::Dimension &dimension = variable.dimensions[i];
      if (dimension.id == column_dimension || dimension.id == row_dimension) {
        is_by_rows = dimension.id == row_dimension;
        start[i] = part.first[is_by_rows ? 1 : 0];
        count[i] = is_by_rows ? n_rows : n_columns;
      } else if (dimension.id == level_dimension)
        start[i] = level;
      if (is_time(dimension.id)) {
        start[i] = time % dimension.length;
        time /= dimension.length;
      }
    }
    std::vector<double> block = file->read(variable, start, count);
    encoding.decode(block, is_by_rows ? n_columns : n_rows);
    if (is_by_rows)
      return block;
    std::vector<double> values(block.size());
    for (std::size_t row = 0; row < n_rows; ++row)
      for (std::size_t column = 0; column < n_columns; ++column)
        values[row * n_columns + column] = block[column * n_rows + row];
    return values;
  }

private:
  bool is_time(int id) const
  {
    return std::any_of(time_dimensions.begin(), time_dimensions.end(),
                       [&](const auto &dimension) { return dimension.id == id; });
  }

  bool take_axes(const std::vector<Coordinate> &coordinates, AxisKind across, AxisKind along)
  {
    const Variable *x = find_axis(coordinates, across, 1);
    const Variable *y = find_axis(coordinates, along, 1);
    if (x == nullptr || y == nullptr || x->dimensions[0].id == y->dimensions[0].id)
      return false;
    column_dimension = x->dimensions[0].id;
    row_dimension = y->dimensions[0].id;
    columns = read_axis(*file, *x, across);
    rows = read_axis(*file, *y, along);
    return true;
  }

  /// CF, sections 5.1 and 5.6.
  void find_grid(const std::vector<Coordinate> &coordinates)
  {
    const std::string mapping_name = file->attribute(variable, "grid_mapping");
    const Variable *mapping = file->find(mapping_name.substr(0, mapping_name.find(':')), variable);
    const std::string kind = mapping != nullptr ? file->attribute(*mapping, "grid_mapping_name") : "";
    if (kind.rfind("rotated", 0) != 0 && take_axes(coordinates, AxisKind::longitude, AxisKind::latitude)) {
      grid = Grid::longitude_latitude;
      if (mapping != nullptr)
        for (const double meridian : file->numbers(*mapping, "longitude_of_prime_meridian").values)
          for (double &longitude : columns)
            longitude += meridian;
    } else if (std::optional<NetcdfMap> map =
                   mapping != nullptr ? NetcdfMap::find(*file, *mapping, coordinates) : std::nullopt) {
      grid = Grid::projected;
      grid_description = "the projection " + cited(kind.empty() ? map->projection : kind);
      projection = map->projection;
      fault = map->fault;
      column_dimension = map->dimensions[0];
      row_dimension = map->dimensions[1];
      columns = std::move(map->axes[0]);
      rows = std::move(map->axes[1]);
    } else if (!kind.empty())
      grid_description = "the projection " + cited(kind);
    else if (take_axes(coordinates, AxisKind::distance, AxisKind::altitude))
      grid = Grid::slice;
  }

  void check_other_dimensions(const std::vector<Coordinate> &coordinates)
  {
    const Variable *members = find_axis(coordinates, AxisKind::member);
    if (members != nullptr && members->dimensions.empty())
      member = text(NetcdfEncoding::read_coordinate(*file, *members)[0]);
    for (const NetcdfSource::Dimension &dimension : variable.dimensions) {
      const int id = dimension.id;
      const bool is_spatial = id == column_dimension || id == row_dimension || id == level_dimension;
      if (dimension.length == 1 || is_spatial != is_time(id))
        continue;
      const bool is_ensemble =
          members != nullptr && !members->dimensions.empty() && members->dimensions[0].id == id;
      fault = text("its dimension '", dimension.name, "' of length ", dimension.length,
                   is_ensemble  ? " holds several members of an ensemble"
                   : is_spatial ? " runs through both time and space"
                                : " is neither time nor pressure",
                   ". Select one entry of it (ncks -d).");
    }
  }

  std::shared_ptr<const NetcdfSource> file;
  const Variable &variable;
  NetcdfEncoding encoding;
  int column_dimension = -1;
  int row_dimension = -1;
  int level_dimension = -1;
  std::vector<NetcdfSource::Dimension> time_dimensions;
};

class NetcdfFile : public DataFile
{
public:
  explicit NetcdfFile(const std::string &path) : source(std::make_shared<NetcdfSource>(path))
  {
    name = path;
    for (const Variable &variable : source->variables()) {
      const std::string standard_name = source->attribute(variable, "standard_name");
      // A list of points is a field too, if only to be refused for what it is.
      const bool is_list =
          variable.dimensions.size() == 1 && !source->attribute(variable, "coordinates").empty();
      if (variable.dimensions.size() >= 2 || is_list) {
        entries.push_back({variable.name, standard_name, variable.group});
        variables.push_back(&variable);
      }
    }
  }

  std::shared_ptr<const StoredField> field(std::size_t index) const override
  {
    return std::make_shared<NetcdfField>(source, *variables[index]);
  }

private:
  std::shared_ptr<const NetcdfSource> source;
  std::vector<const Variable *> variables;
};
} // namespace

std::unique_ptr<DataFile> open_netcdf(const std::string &name)
{
  return std::make_unique<NetcdfFile>(name);
}
} // namespace bora::internal
