#include "formats/grib_grid.h"

#include "dates_and_units/quantities.h"
#include "formats/reduced_rows.h"
#include "regridding/projection.h"

#include <eccodes.h>

#include <algorithm>
#include <cmath>
#include <sstream>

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

/// The PROJ string of a Lambert, polar stereographic or Mercator grid, or "".
std::string map_projection(const GribMessage &message, const std::string &type)
{
  std::ostringstream words;
  words.precision(17);
  const auto add = [&](const char *name, const char *key) {
    words << " +" << name << '=' << message.number(key);
  };
  if (type == "lambert") {
    words << "+proj=lcc";
    add("lat_1", "Latin1InDegrees");
    add("lat_2", "Latin2InDegrees");
    add("lon_0", "LoVInDegrees");
  } else if (type == "polar_stereographic") {
    const int sign = message.integer("southPoleOnProjectionPlane") != 0 ? -1 : 1;
    words << "+proj=stere +lat_0=" << 90 * sign
          << " +lat_ts=" << sign * std::abs(message.number("LaDInDegrees"));
    add("lon_0", "orientationOfTheGridInDegrees");
  } else if (type == "mercator") {
    const double from = message.number("longitudeOfFirstGridPointInDegrees");
    const double turn = message.integer("iScansNegatively") != 0 ? -360 : 360;
    const double span =
        std::fmod(message.number("longitudeOfLastGridPointInDegrees") - from + 2 * turn, turn);
    words << "+proj=merc +lon_0=" << from + span / 2;
    add("lat_ts", "LaDInDegrees");
  } else
    return "";
  const bool is_oblate = message.integer("earthIsOblate") != 0;
  add("a", is_oblate ? "earthMajorAxisInMetres" : "radius");
  add("b", is_oblate ? "earthMinorAxisInMetres" : "radius");
  return words.str();
}
} // namespace

GribGrid::GribGrid(const GribMessage &message)
{
  const std::string type = message.word("gridType");
  const bool has_angles = is_among(type, "regular_ll regular_gg reduced_gg rotated_ll");
  if (!has_angles && !is_among(type, "lambert polar_stereographic mercator"))
    return;
  if (type == "reduced_gg")
    row_lengths = message.numbers("pl");
  const long n_rows = message.integer("Nj");
  const long n_columns = row_lengths.empty()
                             ? message.integer("Ni")
                             : static_cast<long>(*std::max_element(row_lengths.begin(), row_lengths.end()));
  if (std::min(n_rows, n_columns) < 1 || std::max(n_rows, n_columns) > longest_line)
    return;
  is_by_columns = message.integer("jPointsAreConsecutive") != 0;
  alternates = message.has("alternativeRowScanning") && message.integer("alternativeRowScanning") != 0;
  if (has_angles)
    read_angles(message, type, n_columns, n_rows);
  else
    read_map(message, type, n_columns, n_rows);
}

void GribGrid::read_angles(const GribMessage &message, const std::string &type, long n_columns, long n_rows)
{
  if (type == "rotated_ll") {
    if (message.number("angleOfRotationInDegrees") != 0)
      return;
    projection = Projection::rotated(message.number("longitudeOfSouthernPoleInDegrees") - 180,
                                     -message.number("latitudeOfSouthernPoleInDegrees"));
  }
  double from = message.number("latitudeOfFirstGridPointInDegrees");
  double to = message.number("latitudeOfLastGridPointInDegrees");
  if ((message.integer("jScansPositively") != 0) != (from < to) && n_rows > 1)
    return;
  rows = type.back() == 'l' ? evenly(from, to, n_rows)
                            : gaussian_latitudes(message.integer("N"), from, to, n_rows);
  from = message.number("longitudeOfFirstGridPointInDegrees");
  to = message.number("longitudeOfLastGridPointInDegrees");
  const double turn = message.integer("iScansNegatively") != 0 ? -360 : 360;
  if ((to - from) * turn <= 0 && n_columns > 1)
    to += turn;
  // The rows of a reduced grid that is cut to a region begin at different longitudes.
  const bool is_cut =
      !row_lengths.empty() && std::abs(to - from) < 360 - 720. / static_cast<double>(n_columns);
  if (!rows.empty() && !is_cut)
    columns = evenly(from, to, n_columns);
}

void GribGrid::read_map(const GribMessage &message, const std::string &type, long n_columns, long n_rows)
{
  const bool is_mercator = type == "mercator";
  if (is_mercator && message.has("orientationOfTheGridInDegrees") &&
      message.number("orientationOfTheGridInDegrees") != 0)
    return;
  projection = map_projection(message, type);
  const MapPoint first =
      Projection(projection)({message.number("longitudeOfFirstGridPointInDegrees") * radians_per_degree,
                              message.number("latitudeOfFirstGridPointInDegrees") * radians_per_degree});
  const double dx = message.number(is_mercator ? "DiInMetres" : "DxInMetres") *
                    (message.integer("iScansNegatively") != 0 ? -1 : 1);
  const double dy = message.number(is_mercator ? "DjInMetres" : "DyInMetres") *
                    (message.integer("jScansPositively") != 0 ? 1 : -1);
  if (!std::isfinite(first[0] + first[1]))
    return;
  columns = evenly(first[0], first[0] + dx * static_cast<double>(n_columns - 1), n_columns);
  rows = evenly(first[1], first[1] + dy * static_cast<double>(n_rows - 1), n_rows);
}

std::vector<double> GribGrid::by_rows(std::vector<double> values) const
{
  if (!row_lengths.empty())
    return row_lengths.size() == rows.size() ? filled_rows(values, row_lengths, columns.size())
                                             : std::vector<double>();
  const std::size_t n_columns = columns.size();
  const std::size_t n_rows = rows.size();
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
