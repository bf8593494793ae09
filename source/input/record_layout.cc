#include "input/record_layout.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The entries of a coordinate that are wanted, in order: each value with its index in the file.
using Selection = std::vector<std::pair<double, std::size_t>>;

/// Coordinates this close (degrees) are the same: files round them, or keep them in single precision.
constexpr double same_angle = 1e-3;

template <typename... Parts>
[[noreturn]] void refuse(const StoredField &field, const Parts &...parts)
{
  throw InputError(text(field.name, ": ", parts...));
}

Selection ascending(const std::vector<double> &values)
{
  Selection selection;
  for (std::size_t i = 0; i < values.size(); ++i)
    selection.emplace_back(values[i], i);
  std::sort(selection.begin(), selection.end());
  return selection;
}

[[noreturn]] void refuse_as_regional(const StoredField &field, const char *name,
                                     const std::vector<double> &values)
{
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  refuse(field, "its ", values.size(), " ", name, " from ", *lowest, " to ", *highest,
         " make a regional or irregular grid. Use a global one with evenly spaced longitudes, or run the "
         "case weather "
         "with Mesh/Type = region.");
}

/// From 0° eastward, each once. Those within the angle @p same count as one.
Selection distinct_longitudes(const StoredField &field, double same)
{
  std::vector<double> wrapped = field.columns;
  for (double &value : wrapped)
    value -= 360 * std::floor((value + same) / 360);
  Selection entries = ascending(wrapped);
  entries.erase(std::unique(entries.begin(), entries.end(),
                            [same](const auto &a, const auto &b) { return b.first - a.first < same; }),
                entries.end());
  return entries;
}

Selection global_longitudes(const StoredField &field)
{
  const Selection entries = distinct_longitudes(field, same_angle);
  const double spacing = 360 / static_cast<double>(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i)
    if (entries.size() < 4 ||
        std::abs(entries[i].first - entries[0].first - static_cast<double>(i) * spacing) > spacing / 10)
      refuse_as_regional(field, "longitudes", field.columns);
  return entries;
}

Selection global_latitudes(const StoredField &field)
{
  const std::vector<double> &given = field.rows;
  Selection entries = ascending(given);
  const std::size_t n = entries.size();
  double widest = 0;
  for (std::size_t i = 1; i < n; ++i) {
    if (entries[i].first - entries[i - 1].first < 2 * same_angle)
      refuse(field, "the latitude ", entries[i].first, " is repeated. Give each row once.");
    widest = std::max(widest, entries[i].first - entries[i - 1].first);
  }
  // A grid of equal areas has its last row farther from the pole than from the row before.
  const auto reaches_pole = [&](double last) {
    return last > 0 && last < 90 + same_angle && 90 - last < 1.5 * widest;
  };
  if (n < 3 || !reaches_pole(entries.back().first) || !reaches_pole(-entries.front().first))
    refuse_as_regional(field, "latitudes", given);
  for (auto &entry : entries)
    if (std::abs(entry.first) > 90 - same_angle)
      entry.first = std::copysign(90, entry.first);
  return entries;
}

std::vector<double> values_of(const Selection &selection, double unit = 1)
{
  std::vector<double> values;
  for (const auto &entry : selection)
    values.push_back(entry.first * unit);
  return values;
}

std::vector<double> selected(const Record &record, const Selection &columns, const Selection &rows)
{
  std::vector<double> values;
  values.reserve(columns.size() * rows.size());
  for (const auto &row : rows)
    for (const auto &column : columns)
      values.push_back(record.values[row.second * record.field->columns.size() + column.second]);
  return values;
}

/// Each once, eastward from the widest gap between them, or from 0° if they go round evenly.
Selection window_longitudes(const StoredField &field)
{
  Selection entries =
      distinct_longitudes(field, same_angle / 100); // A terrain model may be finer than same_angle.
  const auto gap_before = [&](std::size_t i) {
    return entries[i].first - (i > 0 ? entries[i - 1].first : entries.back().first - 360);
  };
  std::size_t first = 0;
  for (std::size_t i = 1; i < entries.size(); ++i)
    first = gap_before(i) > 1.1 * gap_before(first) ? i : first;
  for (std::size_t i = 0; i < first; ++i)
    entries[i].first += 360;
  std::sort(entries.begin(), entries.end());
  return entries;
}

} // namespace

void require_longitudes_and_latitudes(const StoredField &field)
{
  if (field.grid != StoredField::Grid::longitude_latitude)
    refuse(field, "it is not on a longitude-latitude grid",
           field.grid_description.empty()
               ? ". It needs one-dimensional coordinates in degrees_east and degrees_north"
               : ", but on " + field.grid_description,
           ". ",
           field.grid == StoredField::Grid::projected
               ? "Use global data, or run the case weather with Mesh/Type = region."
           : field.grid_remedy.empty() ? "Ask its source for a regular grid."
                                       : field.grid_remedy);
}

void require_global_grid(const StoredField &field)
{
  require_longitudes_and_latitudes(field);
  global_longitudes(field);
  global_latitudes(field);
}

void require_slice_grid(const StoredField &field)
{
  const auto is_axis = [](const std::vector<double> &coordinate) {
    const std::vector<double> knots = values_of(ascending(coordinate));
    return knots.size() >= 2 && std::adjacent_find(knots.begin(), knots.end()) == knots.end();
  };
  if (field.grid != StoredField::Grid::slice || !is_axis(field.columns) || !is_axis(field.rows))
    refuse(field,
           "it is not on a vertical slice. It needs the coordinates x and z in m or km, each with two or "
           "more values and none repeated.");
}

GlobalField global_field(const Record &record)
{
  require_global_grid(*record.field);
  const Selection columns = global_longitudes(*record.field);
  const Selection rows = global_latitudes(*record.field);
  return {columns[0].first * radians_per_degree, columns.size(), values_of(rows, radians_per_degree),
          selected(record, columns, rows)};
}

WindowField window_field(const Record &record)
{
  const StoredField &field = *record.field;
  require_longitudes_and_latitudes(field);
  const Selection columns = window_longitudes(field);
  const Selection rows = ascending(field.rows);
  WindowField window{values_of(columns, radians_per_degree), values_of(rows, radians_per_degree),
                     selected(record, columns, rows)};
  if (columns.size() < 2 || rows.size() < 2 ||
      std::adjacent_find(window.latitudes.begin(), window.latitudes.end()) != window.latitudes.end())
    refuse(field, "it needs two or more longitudes and latitudes, and each row once.");
  return window;
}

SliceField slice_field(const Record &record)
{
  require_slice_grid(*record.field);
  const Selection columns = ascending(record.field->columns);
  const Selection rows = ascending(record.field->rows);
  return {values_of(columns), values_of(rows), selected(record, columns, rows)};
}

MapLayout::MapLayout(const StoredField &field)
{
  if (field.grid != StoredField::Grid::projected)
    require_longitudes_and_latitudes(field);
  const Projection projection(field.projection);
  const bool has_angles = projection.is_angular();
  std::array<Selection, 2> axes{has_angles ? window_longitudes(field) : ascending(field.columns),
                                ascending(field.rows)};
  // A wind at a pole is often not one vector, and the rows beside it tell what is there.
  const auto is_pole = [&](const auto &row) { return has_angles && std::abs(row.first) > 90 - same_angle; };
  axes[1].erase(std::remove_if(axes[1].begin(), axes[1].end(), is_pole), axes[1].end());
  std::array<std::vector<double>, 2> knots;
  for (int axis = 0; axis < 2; ++axis) {
    knots[axis] = values_of(axes[axis], has_angles ? radians_per_degree : 1);
    if (knots[axis].size() < 2 ||
        std::adjacent_find(knots[axis].begin(), knots[axis].end()) != knots[axis].end())
      refuse(field, "it needs two or more columns and rows, and each of them once.");
    for (const auto &entry : axes[axis])
      in_file[axis].push_back(entry.second);
  }
  grid = std::make_shared<MapGrid>(projection, std::move(knots));
}

MapField MapLayout::read(const FieldSeries &series, std::size_t time, std::optional<double> level,
                         const GridPart &part, Record &record) const
{
  std::array<std::vector<std::size_t>, 2> numbers;
  RecordPart stored{};
  for (int axis = 0; axis < 2; ++axis) {
    for (long i = part.first[axis]; i < part.first[axis] + part.count[axis]; ++i)
      numbers[axis].push_back(in_file[axis][axis == 0 ? grid->wrapped(i) : i]);
    const auto [least, greatest] = std::minmax_element(numbers[axis].begin(), numbers[axis].end());
    stored.first[axis] = *least;
    stored.count[axis] = *greatest + 1 - *least;
  }
  record = series.read(time, level, stored);
  MapField field{grid, part};
  field.values.reserve(part.size());
  for (const std::size_t row : numbers[1])
    for (const std::size_t column : numbers[0])
      field.values.push_back(
          record.values[(row - stored.first[1]) * stored.count[0] + column - stored.first[0]]);
  record.values = std::vector<double>();
  return field;
}

std::string MapLayout::corners(const Place &place) const
{
  const auto corner = [&](long column, long row) {
    const Place found = grid->place(column, row);
    const double turns = grid->goes_round() ? 0 : std::round((found.longitude - place.longitude) / (2 * pi));
    return position_text({found.longitude - 2 * pi * turns, found.latitude});
  };
  return text("from ", corner(0, 0), " to ", corner(grid->size(0) - 1, grid->size(1) - 1));
}

std::string position_text(const Place &place)
{
  // Rounded, so that the equator is not at 1e-15 degrees.
  const auto degrees = [](double angle) { return std::round(angle / radians_per_degree * 1e4) / 1e4 + 0.; };
  return text("longitude ", degrees(place.longitude), ", latitude ", degrees(place.latitude));
}
} // namespace bora::internal
