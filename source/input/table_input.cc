#include "input/table_input.h"

#include <bora/base/errors.h>

#include "files/input_file.h"
#include "text/encoding.h"
#include "text/table.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
/// Those of x and of the height.
std::pair<std::size_t, std::size_t> find_columns(const Table &table)
{
  const auto x = table.column({"x", "distance"});
  const auto height =
      table.column({"height", "elevation", "altitude", "orography", "terrain", "ground", "h", "z"});
  if (x && height && x != height)
    return {*x, *height};
  if (table.n_columns() == 2)
    return x != height && (x == 1U || height == 0U) ? std::pair{1, 0} : std::pair{0, 1};
  if (table.n_columns() == 3 && table.is_index(0))
    return {1, 2};
  table.refuse(0, text("Expected two numbers, and found ", table.n_columns(), " columns",
                       ". Write decimal points, and give two of the columns the headings x and height."));
}
} // namespace

CubicSpline read_table(const std::string &bytes, const std::string &name)
{
  const Table table(decoded_text(bytes, name), name);
  const auto [x_column, height_column] = find_columns(table);
  const double x_unit = table.metres_per_unit(x_column);
  const double height_unit = table.metres_per_unit(height_column);
  std::vector<double> knots;
  std::vector<double> values;
  for (std::size_t row = 0; row < table.n_rows(); ++row) {
    constexpr double farthest = 1e9;
    constexpr double closest = 1e-9;
    knots.push_back(x_unit * table.number(row, x_column));
    values.push_back(height_unit * table.number(row, height_column));
    if (std::max(std::abs(knots[row]), std::abs(values[row])) > farthest)
      table.refuse(row, text("A length is above ", farthest, " m. If it marks a gap, remove the row."));
    if (row > 0 && (knots[row] - knots[row - 1]) * (knots[1] > knots[0] ? 1 : -1) < closest)
      table.refuse(row, text("x = ", knots[row], " follows x = ", knots[row - 1],
                             ". Sort the rows by x, and give each x once."));
  }
  if (knots.size() < 2)
    throw InputError(text(name, " has fewer than two rows of numbers. Give at least two."));
  if (knots[1] < knots[0]) {
    std::reverse(knots.begin(), knots.end());
    std::reverse(values.begin(), values.end());
  }
  std::vector<double> slopes = monotone_slopes(knots, values);
  return {std::move(knots), std::move(values), std::move(slopes)};
}

CubicSpline read_table(const std::string &path)
{
  return read_table(read_bytes(path), path);
}

AirProfile read_air_profile(const std::string &path)
{
  const Table table(decoded_text(read_bytes(path), path), path);
  const auto height = table.column({"height", "z"});
  const auto theta = table.column({"theta"});
  const auto u = table.column({"u"});
  if (!height || !theta || !u || table.n_rows() < 2)
    throw InputError(text(path, " needs two or more rows under the headings height, theta and u."));
  for (const char *unit : {"kt", "kts", "kn", "knot", "knots", "mph", "km", "kmh", "kph"})
    if (table.column({unit}) == u)
      throw InputError(text(path, ": The column u is in ", unit, ". Give it in m/s."));
  AirProfile profile;
  for (std::size_t row = 0; row < table.n_rows(); ++row) {
    profile.heights.push_back(table.metres_per_unit(*height) * table.number(row, *height));
    profile.theta.push_back(table.number(row, *theta));
    profile.u.push_back(table.number(row, *u));
    if (row > 0 && profile.heights[row] <= profile.heights[row - 1])
      table.refuse(row,
                   "The height does not rise. Sort the rows from the ground up, and give each height once.");
    if (profile.theta[row] < 150 || profile.theta[row] > 5000 || std::abs(profile.u[row]) > 200)
      table.refuse(row, "Give theta in K and u in m/s. If a value marks a gap, remove the row.");
  }
  return profile;
}

CubicSpline read_ground_table(const std::string &path, double width, const std::string &parameter,
                              const std::function<void(const std::string &)> &log)
{
  CubicSpline ground = read_table(path);
  const auto [first, last] = ground.span();
  const double overlap = std::min(last, width) - std::max(first, 0.);
  if (log && (overlap < 0.005 * width || (first < 0 && overlap <= 0.6 * (last - first) && last < width)))
    log(text("Warning: ", parameter, " has x from ", first, " m to ", last,
             " m, but the domain runs from 0 to ", width, " m. Give x in m from its left side."));
  return ground;
}
} // namespace bora::internal
