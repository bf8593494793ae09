#include "formats/netcdf_reduced_grid.h"

#include "formats/netcdf_encoding.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

std::optional<NetcdfReducedGrid> by_row_lengths(const NetcdfSource &file, const Variable &field)
{
  const Variable *latitudes = file.find(file.attribute(field, "CDI_grid_latitudes"), field);
  const Variable *lengths = file.find(file.attribute(field, "CDI_grid_reduced_points"), field);
  if (latitudes == nullptr || lengths == nullptr)
    return {};
  const NetcdfReducedGrid grid{field.dimensions.back().id, 0, read_axis(file, *latitudes, AxisKind::latitude),
                               NetcdfEncoding::read_coordinate(file, *lengths)};
  const auto is_count = [](double length) { return length >= 1 && length == std::round(length); };
  const bool fits = grid.latitudes.size() == grid.lengths.size() &&
                    std::all_of(grid.lengths.begin(), grid.lengths.end(), is_count) &&
                    std::accumulate(grid.lengths.begin(), grid.lengths.end(), 0.) ==
                        static_cast<double>(field.dimensions.back().length);
  return fits ? std::optional(grid) : std::nullopt;
}

std::optional<NetcdfReducedGrid> by_places(const NetcdfSource &file,
                                           const std::vector<Coordinate> &coordinates)
{
  const Variable *x = find_axis(coordinates, AxisKind::longitude, 1);
  const Variable *y = find_axis(coordinates, AxisKind::latitude, 1);
  if (x == nullptr || y == nullptr || x->dimensions[0].id != y->dimensions[0].id)
    return {};
  const std::vector<double> longitudes = read_axis(file, *x, AxisKind::longitude);
  const std::vector<double> latitudes = read_axis(file, *y, AxisKind::latitude);
  NetcdfReducedGrid grid{x->dimensions[0].id, longitudes[0]};
  for (std::size_t first = 0, end = 0; first < latitudes.size(); first = end) {
    while (end < latitudes.size() && latitudes[end] == latitudes[first])
      ++end;
    const auto length = static_cast<double>(end - first);
    for (std::size_t i = first; i < end; ++i)
      if (const double expected = longitudes[0] + 360 * static_cast<double>(i - first) / length;
          length < 4 || std::abs(std::remainder(longitudes[i] - expected, 360)) > 18 / length)
        return {};
    grid.latitudes.push_back(latitudes[first]);
    grid.lengths.push_back(length);
  }
  return grid;
}
} // namespace

std::optional<NetcdfReducedGrid> NetcdfReducedGrid::find(const NetcdfSource &file, const Variable &field,
                                                         const std::vector<Coordinate> &coordinates)
{
  std::optional<NetcdfReducedGrid> grid = by_row_lengths(file, field);
  if (!grid)
    grid = by_places(file, coordinates);
  if (grid && static_cast<double>(grid->longitudes().size() * grid->latitudes.size()) > most_record_values)
    file.refuse(field, "with full rows it is above the limit of ", most_record_values,
                " values. Use a coarser grid.");
  return grid;
}

std::vector<double> NetcdfReducedGrid::longitudes() const
{
  const double longest = *std::max_element(lengths.begin(), lengths.end());
  std::vector<double> values(static_cast<std::size_t>(longest));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = first_longitude + 360 * static_cast<double>(i) / longest;
  return values;
}
} // namespace bora::internal
