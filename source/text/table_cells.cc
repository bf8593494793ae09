#include "text/table_cells.h"

#include "text/spelling.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

namespace bora::internal
{
namespace
{
/// Such as `#N/A`, `#DIV/0!`, `#NAME?` or the German `#NV`, as a whole cell.
bool begins_with_spreadsheet_error(std::string_view words)
{
  const std::string_view cell = words.substr(0, words.find_first_of(",;|\t "));
  if (cell == "#N/A" || cell == "#NV" || cell == "#N/D")
    return true;
  return cell.size() > 3 && cell.front() == '#' && (cell.back() == '!' || cell.back() == '?') &&
         cell.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1) == cell.size() - 1;
}

/// Moves @p position from an opening quote to the closing one. A doubled quote stands for itself.
std::string quotation(std::string_view line, std::size_t &position)
{
  std::string content;
  while (++position < line.size() && (line[position] != '"' || line.substr(position, 2) == "\"\"")) {
    content += line[position];
    position += line[position] == '"' ? 1 : 0;
  }
  return content;
}
} // namespace

std::optional<double> number_in_cell(const std::string &cell)
{
  std::string digits = replaced(cell, "\u2212", "-");
  if (digits.empty() || digits.back() == ',')
    return std::nullopt;
  for (char &c : digits)
    c = c == ',' ? '.' : c == 'd' || c == 'D' ? 'e' : c;
  const char *first = digits.data() + (digits[0] == '+' && digits[1] != '-' ? 1 : 0);
  const char *end = digits.data() + digits.size();
  double value = 0;
  const auto [stop, fault] = std::from_chars(first, end, value);
  return fault == std::errc() && stop == end && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool stands_for_number(const std::string &cell)
{
  const std::string word = lower_case(cell);
  const bool has_grouped_digits = word.find_first_not_of("0123456789.,'+-") == std::string::npos &&
                                  word.find_first_of("0123456789") != std::string::npos;
  return has_grouped_digits || number_in_cell(cell) || word == "nan" || word == "na" || word == "n/a" ||
         word == "inf" || word == "-inf" || begins_with_spreadsheet_error(cell);
}

bool is_comment(std::string_view line)
{
  const std::string content = trimmed(line);
  return content.rfind('#', 0) == 0 && !begins_with_spreadsheet_error(content);
}

std::vector<std::string> cells_of(std::string_view line, char separator)
{
  const bool is_loose = separator == loose_separator;
  std::vector<std::string> cells;
  std::string cell;
  bool is_begun = false;
  std::size_t n_numbers = 0;
  const auto close_cell = [&] {
    if (is_begun || !is_loose)
      n_numbers += number_in_cell(cells.emplace_back(trimmed(cell))) ? 1 : 0;
    cell.clear();
    is_begun = false;
  };
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == separator || (is_loose && (c == ',' || c == '\t')))
      close_cell();
    else if (c == '"' && !is_begun) {
      cell = quotation(line, i);
      is_begun = true;
    } else if (c == '#' && !begins_with_spreadsheet_error(line.substr(i, 16)) &&
               (is_begun ? n_numbers >= 1 && cell.size() < 100 && number_in_cell(trimmed(cell))
                         : n_numbers >= 2))
      break;
    else {
      cell += c;
      is_begun = is_begun || (c != ' ' && c != '\t');
    }
  }
  close_cell();
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return cells;
}

char likeliest_separator(const std::vector<std::string> &lines, bool has_gaps)
{
  char likeliest = ',';
  int most_alike = 0;
  // On a tie the earlier wins: a comma between semicolons or tabs is a decimal mark.
  for (const char separator : {';', '\t', '|', ',', loose_separator}) {
    if (separator == loose_separator && has_gaps && most_alike > 0)
      break;
    std::map<std::vector<std::size_t>, int> lines_by_numeric_columns;
    for (const std::string &line : lines) {
      const std::vector<std::string> cells = cells_of(line, separator);
      std::vector<std::size_t> columns;
      for (std::size_t c = 0; c < cells.size(); ++c)
        if (stands_for_number(cells[c]) && cells[c].back() != ',')
          columns.push_back(c);
      if (columns.size() >= 2 && ++lines_by_numeric_columns[columns] > most_alike) {
        ++most_alike;
        likeliest = separator;
      }
    }
  }
  return likeliest;
}
} // namespace bora::internal
