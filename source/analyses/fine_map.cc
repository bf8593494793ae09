#include "analyses/fine_map.h"

#include <bora/base/installation.h>

#include "formats/netcdf_encoding.h"

#include <algorithm>

namespace bora::internal
{
FineMap::FineMap(const std::string &file, const std::string &name)
    : source(resource_folder() + "/data/" + file), variable(source.variable(name))
{
  for (int d = 0; d < 2; ++d) {
    const std::vector<double> degrees =
        NetcdfEncoding::read_coordinate(source, source.variable(variable.dimensions[d].name));
    firsts[d] = degrees.front() * radians_per_degree;
    steps[d] =
        (degrees.back() - degrees.front()) * radians_per_degree / static_cast<double>(degrees.size() - 1);
  }
}

int FineMap::near(const Place &place, double east, double north) const
{
  const auto n_rows = static_cast<long>(variable.dimensions[0].length);
  const auto n_columns = static_cast<long>(variable.dimensions[1].length);
  const double longitude = place.longitude + east / std::max(std::cos(place.latitude), 1e-2);
  const long column = std::lround((longitude - firsts[1]) / steps[1]) % n_columns;
  const std::array<std::size_t, 2> point{
      static_cast<std::size_t>(
          std::clamp(std::lround((place.latitude + north - firsts[0]) / steps[0]), 0L, n_rows - 1)),
      static_cast<std::size_t>(column < 0 ? column + n_columns : column)};

  const std::array start{point[0] / tile_size * tile_size, point[1] / tile_size * tile_size};
  const std::size_t width = std::min(tile_size, n_columns - start[1]);
  std::vector<std::int16_t> &tile = tiles[start];
  if (tile.empty()) {
    const std::vector<double> values =
        source.read(variable, {start[0], start[1]}, {std::min(tile_size, n_rows - start[0]), width});
    tile.assign(values.begin(), values.end());
  }
  return tile[(point[0] - start[0]) * width + point[1] - start[1]];
}
} // namespace bora::internal
