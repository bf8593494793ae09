#include "input/sounding_rows.h"

#include <bora/base/errors.h>
#include <bora/base/parameters.h>
#include <bora/physics/water.h>

#include "input/wyoming_table.h"
#include "text/spelling.h"
#include "text/table.h"
#include "text/table_cells.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Row = SoundingRows::Row;
constexpr double freezing = 273.15;

struct Line
{
  int number;
  std::string text;
};

/// Without comments, rules and blank rows.
std::vector<Line> lines_of(const std::string &content, const std::string &name)
{
  if (static_cast<std::size_t>(std::count(content.begin(), content.end(), '\n')) > Table::most_lines)
    throw InputError(text(name, " has over ", Table::most_lines, " lines. Keep one sounding."));
  std::vector<Line> lines;
  int number = 0;
  for (const std::string &line : split(content, '\n'))
    if (++number; line.find_first_not_of(" \t,;-\"\x1A") != std::string::npos && !is_comment(line))
      lines.push_back({number, replaced(line.substr(0, Table::longest_line), "\u00A0", " ")});
  return lines;
}

bool begins_with_number(const std::string &line)
{
  const std::size_t first = line.find_first_not_of(" \t,;|\"+-.");
  return first != std::string::npos && line[first] >= '0' && line[first] <= '9';
}

double within(double value, const Range &range, const char *what, const char *unit)
{
  if (value < range.lowest || value > range.highest)
    throw InputError(text("The ", what, " is ", value, ". Give it in ", unit, ", from ", range.lowest, " to ",
                          range.highest, ". If it marks a gap, remove the row."));
  return value;
}

/// Puts the line before any message of @p read.
template <typename Read>
void in_line(const SoundingRows &sounding, const Line &line, const Read &read)
try {
  read();
} catch (const InputError &error) {
  sounding.refuse(line.number, error.what());
}

void add_row(const Row &row, std::vector<Row> &rows)
{
  if (!rows.empty() && row.height <= rows.back().height)
    throw InputError(text("The heights are out of order: this row is ", row.height,
                          " m above the ground, and ", "that in line ", rows.back().line, " is ",
                          rows.back().height,
                          " m. Sort the rows from the ground up, and give each height once."));
  rows.push_back(row);
}

/// As Fortran reads them: blanks, tabs, commas and semicolons all separate.
std::vector<double> numbers_in(std::string line)
{
  line = line.substr(0, line.find('!'));
  const std::size_t comma = line.find(',');
  const bool has_decimal_commas = line.find('.') == std::string::npos && comma != std::string::npos &&
                                  trimmed(line).find_first_of(" \t;") != std::string::npos &&
                                  line.find(", ") == std::string::npos;
  std::replace_if(
      line.begin(), line.end(), [](char c) { return c == ';' || c == '|'; }, ' ');
  std::vector<double> numbers;
  for (const std::string &cell :
       cells_of(has_decimal_commas ? replaced(line, ",", ".") : line, loose_separator)) {
    if (!number_in_cell(cell))
      throw InputError(text(cited(cell), " is not a number. An input_sounding holds only numbers, and a ",
                            "sounding from Wyoming needs its headings, such as PRES, HGHT and TEMP."));
    numbers.push_back(*number_in_cell(cell));
  }
  return numbers;
}

void read_input_sounding(const std::vector<Line> &lines, SoundingRows &sounding)
{
  std::vector<Row> &rows = sounding.rows;
  for (const Line &line : lines)
    in_line(sounding, line, [&] {
      const std::vector<double> numbers = numbers_in(line.text);
      if (numbers.empty())
        return;
      if (numbers.size() != (rows.empty() ? 3 : 5))
        throw InputError(text("The row has ", numbers.size(),
                              " numbers. The first of an input_sounding has the ",
                              "ground's pressure (hPa), θ (K) and mixing ratio (g/kg). The others have the ",
                              "height (m), θ, the mixing ratio, u and v (m/s)."));
      Row row{line.number, 0, within(numbers[1], {150, 5000}, "potential temperature", "K"),
              within(numbers[2], {0, 60}, "mixing ratio", "g/kg") / 1000};
      if (rows.empty())
        sounding.surface_pressure = 100 * within(numbers[0], {300, 1200}, "ground's pressure", "hPa");
      else {
        row.height = within(numbers[0], {0, 2e5}, "height", "m above the ground");
        row.u = within(numbers[3], {-200, 200}, "wind", "m/s");
        row.v = within(numbers[4], {-200, 200}, "wind", "m/s");
      }
      if (rows.size() == 1 && !rows[0].u && row.height == 0)
        rows.clear();
      add_row(row, rows);
    });
}

/// With the height above sea level.
Row row_of(const WyomingTable::Values &values, int line)
{
  using Table = WyomingTable;
  Row row{line, within(*values[Table::height], {-500, 2e5}, "height", "m")};
  if (values[Table::direction] && values[Table::speed]) {
    const double from = within(*values[Table::direction], {0, 360}, "wind's direction", "degrees");
    const double speed = within(*values[Table::speed], {0, 200}, "wind's speed", "m/s");
    row.u = -speed * std::sin(from * radians_per_degree);
    row.v = -speed * std::cos(from * radians_per_degree);
  }
  if (!values[Table::pressure] || !values[Table::temperature])
    return row;
  const double pressure = 100 * within(*values[Table::pressure], {0.01, 1200}, "pressure", "hPa");
  const double temperature = freezing + within(*values[Table::temperature], {-150, 70}, "temperature", "°C");
  row.theta = temperature * std::pow(air::surface_pressure / pressure, air::gas_constant / air::cp);
  // Aloft the dew point has the most digits.
  if (const auto dew = values[Table::dew_point])
    row.vapour =
        water::saturation_mixing_ratio(freezing + within(*dew, {-200, 50}, "dew point", "°C"), pressure);
  else if (const auto ratio = values[Table::mixing_ratio])
    row.vapour = within(*ratio, {0, 60}, "mixing ratio", "g/kg") / 1000;
  else if (const auto humidity = values[Table::humidity]) {
    const double e =
        within(*humidity, {0, 110}, "humidity", "%") / 100 * water::saturation_pressure(temperature);
    row.vapour = water::epsilon * e / std::max(pressure - e, e);
  }
  return row;
}

/// From the lines under the headings.
void read_wyoming(WyomingTable table, const std::vector<Line> &lines, SoundingRows &sounding)
{
  std::vector<Row> &rows = sounding.rows;
  double ground = 0;
  std::optional<int> end_of_table;
  for (const Line &line : lines)
    in_line(sounding, line, [&] {
      if (WyomingTable::with_headings(line.text))
        throw InputError("A second sounding begins here. Keep one in the file.");
      if (end_of_table && line.text.find_first_not_of("0123456789+-.,;: \t") == std::string::npos)
        throw InputError(text("The rows go on after the text in line ", *end_of_table, ". Remove that."));
      if (!begins_with_number(line.text) && rows.empty())
        table.read_units(line.text);
      else if (!begins_with_number(line.text) && !end_of_table)
        end_of_table = line.number;
      if (end_of_table || !begins_with_number(line.text))
        return;
      const WyomingTable::Values values = table.read_row(line.text.substr(0, line.text.find('<')));
      if (!values[WyomingTable::height])
        return;
      Row row = row_of(values, line.number);
      if (rows.empty() && !row.theta) // A standard level under the ground.
        return;
      if (rows.empty()) {
        ground = row.height;
        sounding.surface_pressure =
            100 * within(*values[WyomingTable::pressure], {300, 1200}, "ground's pressure", "hPa");
      }
      row.height -= ground;
      // Reports repeat a level now and then, and a sonde that reports every second bobs.
      constexpr double bobbing = 10; // m
      if (rows.empty() || row.height > rows.back().height || row.height < rows.back().height - bobbing)
        add_row(row, rows);
    });
  while (!rows.empty() && !rows.back().theta)
    rows.pop_back();
}
} // namespace

SoundingRows::SoundingRows(const std::string &content, std::string file_name) : name(std::move(file_name))
{
  const std::vector<Line> lines = lines_of(content, name);
  std::optional<WyomingTable> table;
  auto line = lines.begin();
  for (; line != lines.end() && !table; ++line)
    in_line(*this, *line, [&] { table = WyomingTable::with_headings(line->text); });
  if (table)
    read_wyoming(*table, {line, lines.end()}, *this);
  else if (!lines.empty() && trimmed(lines.front().text).rfind('<', 0) == 0)
    throw InputError(text(name, " is a web page without a sounding. Ask for one as a text list or as CSV."));
  else
    read_input_sounding(lines, *this);
  if (rows.size() < 2)
    throw InputError(text(name, " has fewer than two rows with a temperature. Give a whole sounding."));
}

void SoundingRows::refuse(int line, const std::string &message) const
{
  throw InputError(text(name, ", line ", line, ": ", message));
}
} // namespace bora::internal
