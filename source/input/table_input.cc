#include "input/table_input.h"

#include <bora/base/errors.h>

#include "files/input_file.h"
#include "text/encoding.h"

#include <algorithm>
#include <fstream>

namespace bora::internal
{
CubicSpline read_table(const std::string &path)
{
  constexpr std::uintmax_t largest_size = 100'000'000;
  std::ifstream file(InputFile(path, largest_size).path);
  if (!file)
    throw InputError(text("Cannot read '", path, "'. Check its permissions."));

  std::istringstream lines(decoded_text(text(file.rdbuf()), path));
  std::vector<double> knots;
  std::vector<double> values;
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    line = line.substr(0, line.find('#'));
    std::replace(line.begin(), line.end(), ',', ' ');
    if (line.find_first_not_of(" \t") == std::string::npos)
      continue;
    std::istringstream row(line);
    double x = 0;
    double value = 0;
    std::string rest;
    if (!(row >> x >> value) || row >> rest)
      throw InputError(text(path, ", line ", number,
                            ": expected two numbers. Write x and the value with decimal "
                            "points, and begin headings with #."));
    if (!knots.empty() && x <= knots.back())
      throw InputError(text(path, ", line ", number, ": x = ", x, " follows x = ", knots.back(),
                            ". Sort the rows by x, and give each x once."));
    knots.push_back(x);
    values.push_back(value);
  }
  if (knots.size() < 2)
    throw InputError(text(path, " has fewer than two rows of numbers. Give at least two."));
  return {std::move(knots), std::move(values)};
}
} // namespace bora::internal
