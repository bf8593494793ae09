#include "dates_and_units/quantities.h"
#include "formats/netcdf_encoding.h"
#include "formats/netcdf_meaning.h"
#include "formats/netcdf_projection.h"
#include "formats/netcdf_reduced_grid.h"
#include "formats/netcdf_times.h"
#include "formats/reduced_rows.h"
#include "text/spelling.h"

#include <netcdf.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

class NetcdfField : public StoredField
{
public:
  NetcdfField(std::shared_ptr<const NetcdfSource> source, const Variable &variable)
      : file(std::move(source)), variable(variable), encoding(*file, variable)
  {
    name = file->describe(variable);
    units = file->attribute(variable, "units");
    standard_name = split(file->attribute(variable, "standard_name") + ' ', ' ')[0];
    statistic = statistic_of(*file, variable);
    phase = phase_of(*file, variable);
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
    if (const auto level = levels.kind == Levels::Kind::unstated && grid != Grid::slice
                               ? level_in_name(*file, variable)
                               : std::nullopt)
      levels = {Levels::Kind::pressure, {level->pressure}};

    NetcdfTimes found(*file, variable, coordinates);
    time_dimensions = found.dimensions;
    times = std::move(found.records);
    calendar = found.calendar;
    date_fault = found.date_fault;
    for (RecordTime &time : times)
      if (statistic == "mean")
        time.move_to_middle();
      else if (!statistic.empty() && statistic != "sum")
        time.mean_from = time.mean_until = 0;
    statistic = statistic == "point" ? "" : statistic;
    check_other_dimensions(coordinates);
  }

  /// One field for each member of an ensemble, and for each of ECMWF's versions of the data.
  StoredFields variants() const
  {
    std::vector<std::shared_ptr<NetcdfField>> all{std::make_shared<NetcdfField>(*this)};
    for (const Choice &choice : choices)
      for (const auto &base : std::exchange(all, {}))
        for (std::size_t i = 0; i < choice.labels.size(); ++i) {
          NetcdfField &variant = *all.emplace_back(std::make_shared<NetcdfField>(*base));
          variant.chosen[choice.dimension] = i;
          (choice.is_member ? variant.member : variant.traits.emplace_back()) = choice.labels[i];
        }
    return {all.begin(), all.end()};
  }

  std::vector<double> read(std::size_t time, std::size_t level) const override
  {
    if (!reduced)
      return read_part(time, level, {{0, 0}, {columns.size(), rows.size()}});
    const auto n_points =
        static_cast<std::size_t>(std::accumulate(reduced->lengths.begin(), reduced->lengths.end(), 0.));
    return filled_rows(read_block(time, level, {{0, 0}, {n_points, 1}}), reduced->lengths, columns.size());
  }

  std::vector<double> read_part(std::size_t time, std::size_t level, const RecordPart &part) const override
  {
    return reduced ? StoredField::read_part(time, level, part) : read_block(time, level, part);
  }

private:
  /// A dimension along which there are several fields.
  struct Choice
  {
    int dimension;
    bool is_member;
    std::vector<std::string> labels;
  };

  std::vector<double> read_block(std::size_t time, std::size_t level, const RecordPart &part) const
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
      else if (chosen.count(dimension.id) > 0)
        start[i] = chosen.at(dimension.id);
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
    if (grid == Grid::other && !is_among(kind, "rotated_latitude_longitude"))
      find_list_of_points(coordinates);
  }

  void find_list_of_points(const std::vector<Coordinate> &coordinates)
  {
    if (std::optional<NetcdfReducedGrid> found = NetcdfReducedGrid::find(*file, variable, coordinates)) {
      reduced = std::make_shared<NetcdfReducedGrid>(std::move(*found));
      grid = Grid::longitude_latitude;
      column_dimension = reduced->dimension;
      columns = reduced->longitudes();
      rows = reduced->latitudes;
      return;
    }
    for (const auto &[coordinate, kind] : coordinates)
      if (kind == AxisKind::latitude && coordinate->dimensions.size() == 2) {
        grid_description = grid_description.empty() ? "a curvilinear grid" : grid_description;
        grid_remedy = "Regrid it, as with `cdo remapbil,global_1 IN OUT`.";
      }
  }

  void check_other_dimensions(const std::vector<Coordinate> &coordinates)
  {
    const Variable *members = find_axis(coordinates, AxisKind::member);
    if (members != nullptr && (members->dimensions.empty() || members->dimensions[0].length == 1))
      member = text(NetcdfEncoding::read_coordinate(*file, *members)[0]);
    for (const NetcdfSource::Dimension &dimension : variable.dimensions) {
      const int id = dimension.id;
      const bool is_spatial = id == column_dimension || id == row_dimension || id == level_dimension;
      if (dimension.length == 1 || is_spatial != is_time(id))
        continue;
      const bool has_numbers =
          members != nullptr && !members->dimensions.empty() && members->dimensions[0].id == id;
      const bool is_member = has_numbers || is_among(lower_case(dimension.name), member_names);
      if (is_spatial || (!is_member && dimension.name != "expver"))
        fault = text("its dimension '", dimension.name, "' of length ", dimension.length,
                     is_spatial ? " runs through both time and space" : " is neither time nor pressure",
                     ". Select one entry of it, as with `ncks -d ", shell_word(dimension.name + ",0"),
                     " IN OUT`.");
      else
        add_choice(dimension, is_member, has_numbers ? members : file->find(dimension.name, variable));
    }
  }

  void add_choice(const NetcdfSource::Dimension &dimension, bool is_member, const Variable *coordinate)
  {
    constexpr std::size_t most_variants = 1000;
    if ((n_variants *= dimension.length) > most_variants)
      file->refuse(variable, "it has over ", most_variants,
                   " members, which is the limit. Use a file with fewer.");
    std::vector<double> numbers(dimension.length);
    std::iota(numbers.begin(), numbers.end(), 0);
    if (coordinate != nullptr && coordinate->type != NC_CHAR && coordinate->type < NC_STRING &&
        coordinate->dimensions.size() == 1 && coordinate->dimensions[0].id == dimension.id)
      numbers = NetcdfEncoding::read_coordinate(*file, *coordinate);
    Choice &choice = choices.emplace_back(Choice{dimension.id, is_member, {}});
    for (const double number : numbers)
      choice.labels.push_back(text(is_member ? "" : "expver = ", number));
  }

  std::shared_ptr<const NetcdfSource> file;
  const Variable &variable;
  NetcdfEncoding encoding;
  int column_dimension = -1;
  int row_dimension = -1;
  int level_dimension = -1;
  std::vector<NetcdfSource::Dimension> time_dimensions;
  std::shared_ptr<const NetcdfReducedGrid> reduced;
  std::vector<Choice> choices;
  std::size_t n_variants = 1;
  std::map<int, std::size_t> chosen; ///< The entry along each of those dimensions.
};

class NetcdfFile : public DataFile
{
public:
  explicit NetcdfFile(const DataPath &path) : source(std::make_shared<NetcdfSource>(path))
  {
    for (const Variable &variable : source->variables()) {
      const std::string standard_name = source->attribute(variable, "standard_name");
      // A list of points is a field too, if only to be refused for what it is.
      const bool is_list = variable.dimensions.size() == 1 && !(source->attribute(variable, "coordinates") +
                                                                source->attribute(variable, "CDI_grid_type"))
                                                                   .empty();
      if (variable.dimensions.size() >= 2 || is_list) {
        const std::optional<LevelName> level = level_in_name(*source, variable);
        entries.push_back({variable.name, standard_name, variable.group, level ? level->stem : ""});
        variables.push_back(&variable);
      }
    }
  }

  StoredFields fields(std::size_t index) const override
  {
    return NetcdfField(source, *variables[index]).variants();
  }

private:
  std::shared_ptr<const NetcdfSource> source;
  std::vector<const Variable *> variables;
};
} // namespace

std::unique_ptr<DataFile> open_netcdf(const DataPath &file)
{
  return std::make_unique<NetcdfFile>(file);
}
} // namespace bora::internal
