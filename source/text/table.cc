#include "text/table.h"

#include <bora/base/errors.h>

#include "text/spelling.h"
#include "text/table_cells.h"

#include <algorithm>
#include <cctype>

namespace bora::internal
{
namespace
{
using Words = std::vector<std::string>;

struct Lines
{
  Words texts;
  std::vector<int> numbers;
};

bool has_open_quote(const std::string &line)
{
  return std::count(line.begin(), line.end(), '"') % 2 == 1;
}

/// Without comments and empty lines. A cell may have a line break between its quotes.
Lines lines_of(const std::string &content, const std::string &name)
{
  if (static_cast<std::size_t>(std::count(content.begin(), content.end(), '\n')) > Table::most_lines)
    throw InputError(text(name, " has over ", Table::most_lines, " lines. Keep the part that is needed."));
  Lines lines;
  int number = 0;
  for (std::string &line : split(content, '\n')) {
    ++number;
    if (line.size() > Table::longest_line)
      throw InputError(text(name, ", line ", number, ": The line has over ", Table::longest_line,
                            " characters. Write one row on each line."));
    if (line.find_first_not_of(" \t,;\x1A") == std::string::npos || is_comment(line))
      continue;
    if (!lines.texts.empty() && has_open_quote(lines.texts.back()) && has_open_quote(line) &&
        lines.texts.back().find('#') == std::string::npos && lines.texts.back().size() < Table::longest_line)
      lines.texts.back() += ' ' + line;
    else {
      lines.texts.push_back(std::move(line));
      lines.numbers.push_back(number);
    }
  }
  return lines;
}

/// Some hundred lines from all over the table.
Words sample_of(const Words &lines)
{
  Words sample;
  for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / 200)
    sample.push_back(lines[i]);
  return sample;
}

std::ptrdiff_t count_numbers(const Words &cells)
{
  return std::count_if(cells.begin(), cells.end(), stands_for_number);
}

/// The runs of letters, in lower case.
Words words_of(const std::string &heading)
{
  std::string letters = lower_case(heading);
  std::replace_if(
      letters.begin(), letters.end(), [](unsigned char c) { return c < 128 && std::isalpha(c) == 0; }, ' ');
  return split(folded(letters), ' ');
}

bool has_word(const std::string &heading, const std::string &word)
{
  const Words words = words_of(heading);
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// Whether @p mark may separate thousands in the number @p cell, as in 12,345.
bool may_group_thousands(const std::string &cell, char mark)
{
  const std::size_t first = cell.find_first_of("0123456789.,");
  const std::size_t position = cell.find(mark);
  return position != std::string::npos && position > first && position - first <= 3 && cell[first] != '0' &&
         cell.size() == position + 4 &&
         cell.find_first_not_of("0123456789", position + 1) == std::string::npos;
}
} // namespace

Table::Table(const std::string &content, std::string file_name, bool has_gaps) : name(std::move(file_name))
{
  const Lines lines = lines_of(content, name);
  separator = likeliest_separator(sample_of(lines.texts), has_gaps);
  std::size_t n_cells = 0;
  for (std::size_t i = 0; i < lines.texts.size(); ++i) {
    Words cells = cells_of(lines.texts[i], separator);
    if (cells.size() == 1) // A table that was typed may mix commas and blanks.
      if (Words loose = cells_of(lines.texts[i], loose_separator);
          loose.size() == 2 && count_numbers(loose) == 2)
        cells = std::move(loose);
    if ((n_cells += cells.size()) > most_cells)
      throw InputError(text(name, " has over ", most_cells, " cells. Keep the columns that are needed."));
    if (!cells.empty())
      rows.push_back({lines.numbers[i], std::move(cells)});
  }
  take_headings(has_gaps);
  align_columns();
  find_decimal_mark();
}

void Table::take_headings(bool has_gaps)
{
  auto data =
      std::find_if(rows.begin(), rows.end(), [](const Row &row) { return count_numbers(row.cells) >= 2; });
  if (data == rows.end())
    throw InputError(text(name, " has no row with two numbers. Separate the columns by commas, semicolons, ",
                          "tabs or spaces, and write numbers without units."));
  if (data->cells == Words{"", "0", "1"} || data->cells == Words{"", "0", "1", "2"}) {
    rows.erase(rows.begin(), data + 1); // What pandas writes for columns without names.
    return;
  }
  const auto is_heading = [](const Row &row) {
    return row.cells.size() >= 2 && count_numbers(row.cells) == 0;
  };
  const auto heading = std::find_if(std::make_reverse_iterator(data), rows.rend(), is_heading);
  // A row with one number is a title only above headings. Elsewhere it is a faulty row, and must be noticed.
  data = std::find_if(heading.base(), data, [](const Row &row) {
    return count_numbers(row.cells) > 0 && (row.cells.size() > 1 || number_in_cell(row.cells[0]));
  });
  if (heading != rows.rend()) {
    headings = heading->cells;
    const auto is_unit = [](const std::string &cell) {
      const std::string word = words_of(cell).front();
      return word.empty() || word == "m" || word == "km" || word == "ft" || word.rfind("deg", 0) == 0;
    };
    // Units may stand in a row of their own. Reports have too many kinds for a list, but far more columns
    // than a title.
    const auto is_named_by = [&](const Row &row) {
      return has_gaps ? is_heading(row) && row.cells.size() >= headings.size() && separator != loose_separator
                      : row.cells.size() == headings.size() &&
                            std::all_of(headings.begin(), headings.end(), is_unit);
    };
    if (const auto above = heading + 1; above != rows.rend() && is_named_by(*above)) {
      headings.resize(above->cells.size());
      for (std::size_t c = 0; c < headings.size(); ++c)
        headings[c] = trimmed(above->cells[c] + ' ' + headings[c]);
    }
  }
  rows.erase(rows.begin(), data);
}

void Table::align_columns()
{
  if (rows.empty())
    throw InputError(text(name, " has headings, but no rows."));
  const std::size_t width = rows[0].cells.size();
  if (headings.size() + 1 == width && is_index(0)) // R gives its row numbers no heading.
    headings.insert(headings.begin(), "");
  if (separator == loose_separator && headings.size() > width) {
    // Blanks have parted each unit from its heading, or these were the words of a title.
    Words whole;
    for (const std::string &word : headings)
      if (!whole.empty() && (word[0] == '(' || word[0] == '['))
        whole.back() += ' ' + word;
      else
        whole.push_back(word);
    if (whole.size() != width && (has_word(joined(whole, " "), "km") || has_word(joined(whole, " "), "ft")))
      throw InputError(text(name, ": It is unclear which column has which unit. Write the headings as ",
                            "'x (km)' and 'height (m)'."));
    headings = whole.size() == width ? whole : Words();
  }
  headings.resize(std::max(headings.size(), has_headings() && separator != loose_separator ? 0 : width));
  if (rows.size() * headings.size() > most_cells)
    throw InputError(text(name, " has over ", most_cells, " cells. Keep the columns that are needed."));
  for (std::size_t r = 0; r < rows.size(); ++r) {
    Words &cells = rows[r].cells;
    if (cells.size() > headings.size() || (separator == loose_separator && cells.size() < headings.size()))
      refuse(r, text("This row has ", cells.size(), " cells, and the table has ", headings.size(),
                     " columns. Write decimal points, and put quotes around text with separators in it."));
    cells.resize(headings.size());
  }
  for (std::size_t c = headings.size(); c-- > 0;) {
    const bool is_unnamed = headings[c].empty() || headings[c].rfind("Unnamed: ", 0) == 0;
    const bool is_empty =
        std::all_of(rows.begin(), rows.end(), [&](const Row &row) { return row.cells[c].empty(); });
    if (c < 100 && is_unnamed && (is_empty || (c == 0 && n_columns() > 2 && has_headings() && is_index(0)))) {
      headings.erase(headings.begin() + c);
      for (Row &row : rows)
        row.cells.erase(row.cells.begin() + c);
    }
  }
}

void Table::find_decimal_mark()
{
  for (const Row &row : rows)
    for (const std::string &cell : row.cells) {
      const std::size_t mark = cell.find_first_of(".,");
      if (mark != std::string::npos && number_in_cell(cell) && !may_group_thousands(cell, cell[mark]))
        (cell[mark] == ',' ? has_decimal_comma : has_decimal_point) = true;
    }
}

bool Table::has_headings() const
{
  return std::any_of(headings.begin(), headings.end(), [](const auto &heading) { return !heading.empty(); });
}

std::optional<std::size_t> Table::column(const Words &words) const
{
  for (const std::string &word : words)
    for (std::size_t c = 0; c < headings.size(); ++c)
      if (has_word(headings[c], word))
        return c;
  return std::nullopt;
}

double Table::metres_per_unit(std::size_t column) const
{
  constexpr double foot = 0.3048;
  for (const std::string &word : words_of(headings[column])) {
    if (word == "km" || word.rfind("kilomet", 0) == 0)
      return 1000;
    if (word == "ft" || word == "feet")
      return foot;
    for (const char *unit : {"cm", "mm", "mi", "miles", "nm", "nmi", "yd", "deg", "degrees", "hpa"})
      if (word == unit)
        throw InputError(text(name, ": The column ", cited(headings[column]), " is in ", word,
                              ". Give lengths in m, km or ft."));
  }
  return 1;
}

bool Table::is_index(std::size_t column) const
{
  const std::size_t first = rows[0].cells[column] == "1" ? 1 : 0;
  for (std::size_t r = 0; r < rows.size(); ++r)
    if (rows[r].cells[column] != std::to_string(first + r))
      return false;
  return true;
}

bool Table::is_number(std::size_t row, std::size_t column) const
{
  return number_in_cell(cell(row, column)).has_value();
}

double Table::number(std::size_t row, std::size_t column, bool has_thousands) const
{
  const std::string &digits = cell(row, column);
  if (digits.empty())
    refuse(row, "A number is missing: the row needs two numbers. Fill it in, or remove the row.");
  const std::optional<double> value = number_in_cell(digits);
  if (!value)
    refuse(row, text(cited(digits), " is not a finite number. Write one with no unit and no separator of ",
                     "thousands, or remove the row."));
  const bool doubts_point = has_decimal_comma || (separator == ';' && !has_decimal_point);
  if (has_thousands && ((may_group_thousands(digits, ',') && (!has_decimal_comma || has_decimal_point)) ||
                        (may_group_thousands(digits, '.') && doubts_point)))
    refuse(row, text(cited(digits), " may have a decimal mark or a separator of thousands. Save the table ",
                     "with commas between the columns, decimal points, and no separator of thousands."));
  return *value;
}

void Table::refuse(std::size_t row, const std::string &message) const
{
  throw InputError(text(name, ", line ", line(row), ": ", message));
}
} // namespace bora::internal
