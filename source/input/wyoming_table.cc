#include "input/wyoming_table.h"

#include <bora/base/errors.h>

#include "text/spelling.h"
#include "text/table_cells.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Words = std::vector<std::string>;
using Table = WyomingTable;

struct Heading
{
  const char *start;
  Table::Quantity quantity;
  Table::Quantity sensor;
};

constexpr std::array<Heading, 21> headings{{{"pres", Table::pressure, Table::pressure},
                                            {"hght", Table::height, Table::pressure},
                                            {"geopotential h", Table::height, Table::pressure},
                                            {"height", Table::height, Table::pressure},
                                            {"temp", Table::temperature, Table::temperature},
                                            {"thta", Table::other, Table::temperature},
                                            {"thtv", Table::other, Table::temperature},
                                            {"dwpt", Table::dew_point, Table::dew_point},
                                            {"dew", Table::dew_point, Table::dew_point},
                                            {"mix", Table::mixing_ratio, Table::dew_point},
                                            {"relh", Table::humidity, Table::dew_point},
                                            {"relative h", Table::humidity, Table::dew_point},
                                            {"frpt", Table::other, Table::dew_point},
                                            {"reli", Table::other, Table::dew_point},
                                            {"thte", Table::other, Table::dew_point},
                                            {"drct", Table::direction, Table::speed},
                                            {"wind dir", Table::direction, Table::speed},
                                            {"sknt", Table::speed, Table::speed},
                                            {"sped", Table::speed, Table::speed},
                                            {"wind sp", Table::speed, Table::speed},
                                            {"", Table::other, Table::pressure}}};

/// Where each of the @p cells ends in their @p line.
std::vector<std::size_t> ends_of(const Words &cells, const std::string &line)
{
  std::vector<std::size_t> ends;
  for (const std::string &cell : cells)
    ends.push_back(line.find(cell, ends.empty() ? 0 : ends.back()) + cell.size());
  return ends;
}

/// A comma between blanks is a decimal mark.
Words cells_between(const std::string &line, char separator)
{
  return cells_of(separator == loose_separator ? replaced(line, ",", ".") : line, separator);
}
} // namespace

std::optional<WyomingTable> WyomingTable::with_headings(const std::string &line)
{
  const std::string lower = lower_case(line);
  if (lower.find("pres") == std::string::npos)
    return {};
  WyomingTable table;
  const std::size_t first_separator = lower.find_first_of(";\t|,");
  table.separator = first_separator != std::string::npos ? lower[first_separator] : loose_separator;
  const Words names = cells_of(lower, table.separator);
  const std::vector<std::size_t> ends = ends_of(names, lower);
  std::array<int, other + 1> counts{};
  for (std::size_t c = 0; c < names.size(); ++c) {
    const Heading &heading = *std::find_if(headings.begin(), headings.end(), [&](const Heading &known) {
      return replaced(names[c], "_", " ").rfind(known.start, 0) == 0;
    });
    table.columns.push_back({counts[heading.quantity]++ == 0 ? heading.quantity : other,
                             names[c].empty() ? other : heading.sensor, ends[c]});
  }
  if (counts[pressure] == 0 || counts[height] == 0 || counts[temperature] == 0)
    return {};
  table.read_units(lower);
  return table;
}

void WyomingTable::read_units(const std::string &line)
{
  std::string letters = lower_case(line);
  std::replace_if(
      letters.begin(), letters.end(), [](char c) { return (c < 'a' || c > 'z') && c != '/'; }, ' ');
  for (const std::string &word : split(letters, ' ')) {
    if (word == "sknt" || word == "knot" || word == "knots" || word == "kt" || word == "kts" || word == "kn")
      speed_unit = 1852. / 3600;
    if (word == "km/h" || word == "mph" || word == "ft" || word == "km" || word == "f")
      throw InputError(text("The unit ", word, " is not one of Wyoming's. Use hPa, m, C, and m/s or knot."));
  }
}

Words WyomingTable::place_by_sensors(const Words &cells) const
{
  // The blank cells have been lost. Each sensor that fails takes away another number of them.
  for (const std::vector<Quantity> &failed :
       std::vector<std::vector<Quantity>>{{},
                                          {speed},
                                          {dew_point},
                                          {dew_point, speed},
                                          {temperature, dew_point},
                                          {temperature, dew_point, speed}}) {
    Words placed;
    std::size_t next = 0;
    for (const Column &column : columns) {
      const bool is_blank =
          column.sensor == other || std::count(failed.begin(), failed.end(), column.sensor) > 0;
      placed.push_back(is_blank || next++ >= cells.size() ? "" : cells[next - 1]);
    }
    if (next == cells.size())
      return placed;
  }
  throw InputError(text("The row has ", cells.size(), " cells, and it is unclear in which of the ",
                        columns.size(), " columns. Save the sounding as it was shown, or remove the row."));
}

Words WyomingTable::cells_in_columns(const std::string &line) const
{
  Words cells = cells_between(line, separator);
  if (separator != loose_separator) {
    const auto n_separators = static_cast<std::size_t>(std::count(line.begin(), line.end(), separator));
    if (n_separators + 1 < columns.size() || cells.size() > columns.size())
      return place_by_sensors(cells.front().empty() ? Words(cells.begin() + 1, cells.end()) : cells);
    cells.resize(columns.size());
    return cells;
  }
  // Numbers stand flush with the ends of their headings.
  const std::vector<std::size_t> ends = ends_of(cells, replaced(line, ",", "."));
  Words aligned;
  std::size_t next = 0;
  for (const Column &column : columns)
    aligned.push_back(next < cells.size() && ends[next] == column.end ? cells[next++] : "");
  return next == cells.size() ? aligned : place_by_sensors(cells);
}

WyomingTable::Values WyomingTable::read_row(const std::string &line) const
{
  constexpr double gap = -999; // And anything below.
  const Words cells = cells_in_columns(line);
  Values values;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const std::optional<double> value = number_in_cell(cells[c]);
    if (columns[c].quantity == other || cells[c].empty() || lower_case(cells[c]) == "nan")
      continue;
    if (!value)
      throw InputError(text(cited(cells[c]), " is not a number. Mend it, or leave the cell blank."));
    if (*value > gap)
      values[columns[c].quantity] = *value * (columns[c].quantity == speed ? speed_unit : 1);
  }
  return values;
}
} // namespace bora::internal
