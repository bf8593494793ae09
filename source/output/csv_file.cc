#include "output/csv_file.h"

#include <bora/base/errors.h>

#include "text/number_text.h"

#include <fstream>

namespace bora::internal
{
namespace
{
/// Quoted as RFC 4180 asks. A leading apostrophe keeps a spreadsheet from taking the name for a formula.
std::string as_field(std::string name)
{
  if (name.find_first_of("=+-@\t\r") == 0)
    name.insert(0, "'");
  if (name.find_first_of(",\"\r\n") == std::string::npos)
    return name;
  std::string field = "\"";
  for (const char letter : name)
    field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

template <typename Item, typename Format>
std::string as_line(const std::vector<Item> &items, Format format)
{
  std::string line;
  for (const Item &item : items)
    line += format(item) + ',';
  if (!line.empty())
    line.back() = '\n';
  return line;
}

/// Where the last whole row that is not later than @p time ends.
std::uint64_t end_of_rows(const std::filesystem::path &path, std::uint64_t first_row, double time)
{
  std::ifstream stream(path, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(first_row));
  std::uint64_t end = first_row;
  for (std::string row; std::getline(stream, row) && !stream.eof(); end += row.size() + 1) {
    const auto row_time = leading_number<double>(row);
    if (!row_time || *row_time > time)
      return end;
  }
  if (!stream.eof())
    throw std::runtime_error(text("Cannot read '", path.string(), "'."));
  return end;
}
} // namespace

CsvFile::CsvFile(const std::filesystem::path &path, const std::vector<std::string> &columns,
                 std::optional<double> resume_time)
    : file(path, resume_time ? OpenFile::Access::update : OpenFile::Access::replace),
      n_columns(columns.size())
{
  require_columns(path, columns);
  const std::string header = as_line(columns, as_field);
  if (resume_time && file.size() >= header.size()) {
    length = end_of_rows(path, header.size(), *resume_time);
    file.truncate(length);
  } else
    append(header);
}

void CsvFile::require_columns(const std::filesystem::path &path, const std::vector<std::string> &columns)
{
  if (!std::filesystem::exists(path))
    return;
  const std::string header = as_line(columns, as_field);
  const std::string found = OpenFile(path, OpenFile::Access::read).read(0, header.size());
  if (header.compare(0, found.size(), found) != 0)
    throw InputError(text("'", path.string(), "' has other columns than this run writes. Resume with the ",
                          "earlier settings, or move the file away to start a new one."));
}

void CsvFile::add_row(const std::vector<double> &values)
{
  if (values.size() != n_columns)
    throw std::logic_error(
        text("A row of ", values.size(), " values in a table of ", n_columns, " columns."));
  // The sign of a zero depends on the number of ranks. Adding zero removes it.
  append(as_line(values, [](double value) { return shortest_digits(value + 0.); }));
}

void CsvFile::append(const std::string &line)
{
  try {
    file.write(length, line);
  } catch (const std::exception &) {
    file.truncate(length); // A full disk may have taken part of the line.
    throw;
  }
  length += line.size();
}
} // namespace bora::internal
