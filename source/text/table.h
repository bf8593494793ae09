#pragma once

#include <optional>
#include <string>
#include <vector>

namespace bora::internal
{
/**
 * A table with at least two columns of numbers, as people, spreadsheets, pandas and R save one. The
 * separator, the quotes, a title, the headings, an index column and the decimal mark are found from the text.
 * Whatever is ambiguous is an InputError that names the line.
 */
class Table
{
public:
  static constexpr std::size_t most_lines = 1'000'000;
  static constexpr std::size_t most_cells = 10'000'000;
  static constexpr std::size_t longest_line = 100'000;

  /// @p content is decoded text. Messages begin with the @p file_name. In a table that @p has_gaps, cells may
  /// be empty.
  Table(const std::string &content, std::string file_name, bool has_gaps = false);

  std::size_t n_rows() const { return rows.size(); }
  std::size_t n_columns() const { return headings.size(); }
  bool has_headings() const;
  const std::vector<std::string> &all_headings() const { return headings; }

  /// The first column whose heading has the earliest of the lower-case @p words, such as "lon" in "Lon
  /// (deg)".
  std::optional<std::size_t> column(const std::vector<std::string> &words) const;

  /// The metres in the unit of length that a column's heading names: 1 if it names none.
  double metres_per_unit(std::size_t column) const;

  /// Whether a column counts the rows from 0 or from 1.
  bool is_index(std::size_t column) const;

  const std::string &cell(std::size_t row, std::size_t column) const { return rows[row].cells[column]; }
  bool is_number(std::size_t row, std::size_t column) const;

  /// Unless the column @p has_thousands, `1,234` and `1.234` can only be fractions.
  double number(std::size_t row, std::size_t column, bool has_thousands = true) const;

  int line(std::size_t row) const { return rows[row].line; }

  [[noreturn]] void refuse(std::size_t row, const std::string &message) const;

private:
  struct Row
  {
    int line;
    std::vector<std::string> cells;
  };

  void take_headings(bool has_gaps);
  void align_columns();
  void find_decimal_mark();

  std::string name;
  char separator = ',';
  std::vector<std::string> headings; ///< One for each column, empty if the file has none.
  std::vector<Row> rows;
  bool has_decimal_comma = false; ///< Whether some number leaves no doubt of it.
  bool has_decimal_point = false;
};
} // namespace bora::internal
