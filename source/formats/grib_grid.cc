#include "formats/grib_grid.h"

#include <eccodes.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bora::internal
{
namespace
{
constexpr long longest_line = 100000;

/// Edition 1 rounds the increments to a thousandth of a degree, so the ends are the better guide.
std::vector<double> evenly(double first, double last, long n)
{
  std::vector<double> values(n, first);
  for (long i = 1; i < n; ++i)
    values[i] += (last - first) * static_cast<double>(i) / static_cast<double>(n - 1);
  return values;
}

/// The @p n Gaussian latitudes from @p first to @p last, or none if the message contradicts itself.
std::vector<double> gaussian_latitudes(long per_hemisphere, double first, double last, long n)
{
  if (per_hemisphere < 1 || 2 * per_hemisphere > longest_line)
    return {};
  std::vector<double> all(2 * per_hemisphere);
  codes_get_gaussian_latitudes(per_hemisphere, all.data());
  if (first < last)
    std::reverse(all.begin(), all.end());
  const auto start = std::min_element(
      all.begin(), all.end(), [&](double a, double b) { return std::abs(a - first) < std::abs(b - first); });
  return all.end() - start < n ? std::vector<double>() : std::vector<double>(start, start + n);
}
} // namespace

GribGrid::GribGrid(const GribMessage &message)
{
  const std::string type = message.word("gridType");
  const bool is_reduced = type == "reduced_gg";
  if (type != "regular_ll" && type != "regular_gg" && !is_reduced)
    return;
  if (is_reduced)
    row_lengths = message.numbers("pl");
  const long n_rows = message.integer("Nj");
  const long n_columns = row_lengths.empty()
                             ? message.integer("Ni")
                             : static_cast<long>(*std::max_element(row_lengths.begin(), row_lengths.end()));
  if (std::min(n_rows, n_columns) < 1 || std::max(n_rows, n_columns) > longest_line)
    return;
  is_by_columns = message.integer("jPointsAreConsecutive") != 0;
  alternates = message.has("alternativeRowScanning") && message.integer("alternativeRowScanning") != 0;

  double from = message.number("latitudeOfFirstGridPointInDegrees");
  double to = message.number("latitudeOfLastGridPointInDegrees");
  if ((message.integer("jScansPositively") != 0) != (from < to) && n_rows > 1)
    return;
  latitudes = type == "regular_ll" ? evenly(from, to, n_rows)
                                   : gaussian_latitudes(message.integer("N"), from, to, n_rows);
  from = message.number("longitudeOfFirstGridPointInDegrees");
  to = message.number("longitudeOfLastGridPointInDegrees");
  const double turn = message.integer("iScansNegatively") != 0 ? -360 : 360;
  if ((to - from) * turn <= 0 && n_columns > 1)
    to += turn;
  if (!latitudes.empty())
    longitudes = evenly(from, to, n_columns);
}

std::vector<double> GribGrid::filled_rows(const std::vector<double> &values) const
{
  if (row_lengths.size() != latitudes.size() ||
      *std::min_element(row_lengths.begin(), row_lengths.end()) < 1 ||
      std::accumulate(row_lengths.begin(), row_lengths.end(), 0.) != static_cast<double>(values.size()))
    return {};
  const std::size_t n = longitudes.size();
  std::vector<double> filled;
  const double *row = values.data();
  for (const double row_length : row_lengths) {
    const auto length = static_cast<std::size_t>(row_length);
    for (std::size_t i = 0; i < n; ++i) {
      const std::size_t west = i * length / n;
      const double share = static_cast<double>(i * length % n) / static_cast<double>(n);
      filled.push_back(share == 0 ? row[west] : (1 - share) * row[west] + share * row[(west + 1) % length]);
    }
    row += length;
  }
  return filled;
}

std::vector<double> GribGrid::by_rows(std::vector<double> values) const
{
  if (!row_lengths.empty())
    return filled_rows(values);
  const std::size_t n_columns = longitudes.size();
  const std::size_t n_rows = latitudes.size();
  if (values.size() != n_columns * n_rows)
    return {};
  const std::size_t line = is_by_columns ? n_rows : n_columns;
  for (std::size_t start = line; alternates && start < values.size(); start += 2 * line)
    std::reverse(&values[start], &values[start] + line);
  if (!is_by_columns)
    return values;
  std::vector<double> turned(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    turned[i % n_rows * n_columns + i / n_rows] = values[i];
  return turned;
}
} // namespace bora::internal
