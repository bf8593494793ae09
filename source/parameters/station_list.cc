#include "parameters/station_list.h"

#include <bora/base/errors.h>

#include "parameters/parameter_values.h"
#include "text/spelling.h"
#include "text/table.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
struct Coordinate
{
  std::size_t column;
  std::string name = {}; ///< lon, lat, x, y or z, if the headings tell.

  bool is_angle() const { return name == "lon" || name == "lat"; }
};

struct Columns
{
  std::size_t name;
  std::vector<Coordinate> place;
};

std::vector<Coordinate> headed_coordinates(const Table &table)
{
  const auto longitude = table.column({"longitude", "lon", "long", "lng"});
  const auto latitude = table.column({"latitude", "lat"});
  std::vector<Coordinate> place;
  if (longitude && latitude && longitude != latitude)
    place = {{*longitude, "lon"}, {*latitude, "lat"}};
  else
    for (const char *name : {"x", "y"})
      if (const auto column = table.column({name}))
        place.push_back({*column, name});
  if (const auto height = table.column({"z", "height"}))
    place.push_back({*height, "z"});
  return place;
}

Columns find_columns(const Table &table)
{
  if (!table.has_headings()) {
    const std::size_t first = table.n_columns() == 4 && table.is_index(0) && !table.is_number(0, 1) ? 1 : 0;
    if (table.n_columns() != first + 3)
      table.refuse(0, text("Expected a name and two numbers, and found ", table.n_columns(),
                           " columns. Write decimal points, and add headings such as name, lon, lat."));
    if (!table.is_number(0, first + 2) && table.is_number(0, first))
      return {first + 2, {{first}, {first + 1}}};
    return {first, {{first + 1}, {first + 2}}};
  }
  const std::vector<Coordinate> place = headed_coordinates(table);
  if (place.size() < 2)
    table.refuse(0, "The headings do not say which columns hold the place. Call them lon and lat, or x and "
                    "y, or x and z.");
  const auto is_coordinate = [&](std::size_t column) {
    return std::any_of(place.begin(), place.end(), [&](const Coordinate &c) { return c.column == column; });
  };
  if (const auto name = table.column({"name", "station", "site", "city", "id"});
      name && !is_coordinate(*name))
    return {*name, place};
  for (std::size_t column = 0; column < table.n_columns(); ++column)
    if (!is_coordinate(column) && !table.is_number(0, column))
      return {column, place};
  table.refuse(0, "The stations have no names. Add a column with the heading name.");
}
} // namespace

Assignments read_station_list(const std::string &content, const Origin &origin)
{
  const Table table(content, origin.source);
  const Columns columns = find_columns(table);
  std::vector<std::string> names;
  for (const Coordinate &coordinate : columns.place)
    if (!coordinate.name.empty())
      names.push_back(coordinate.name);
  Assignments stations;
  for (std::size_t row = 0; row < table.n_rows(); ++row) {
    std::vector<std::string> place;
    for (const Coordinate &coordinate : columns.place)
      place.push_back(spell_number(table.number(row, coordinate.column, !coordinate.is_angle()) *
                                   (coordinate.is_angle() ? 1 : table.metres_per_unit(coordinate.column))));
    if (table.cell(row, columns.name).empty())
      table.refuse(row, "This station has no name. Give it one.");
    if (const std::string name = folded(table.cell(row, columns.name)); name == "total" || name == "sum")
      table.refuse(row, "This row seems to hold sums. Remove it, or give the station another name.");
    // In a path, a slash would open a subsection.
    stations.push_back({replaced(table.cell(row, columns.name), "/", "-"),
                        joined(place, ", "),
                        {origin.source, table.line(row), origin.folder},
                        {},
                        joined(names, ", ")});
  }
  return stations;
}
} // namespace bora::internal
