#pragma once

#include <bora/numerics/place.h>

#include "formats/netcdf_source.h"

#include <array>
#include <cstdint>
#include <map>

namespace bora::internal
{
/// A large shipped map of whole numbers on even longitudes and latitudes. It reads the tiles that are asked
/// for.
class FineMap
{
public:
  /// Of the variable of that @p name in a @p file of the folder `data`. Throws InputError.
  FineMap(const std::string &file, const std::string &name);

  /// The value of the point nearest to one that lies so many radians @p east and @p north of a @p place.
  int near(const Place &place, double east, double north) const;

  /// The angle between its rows.
  double spacing() const { return steps[0]; }

private:
  static constexpr std::size_t tile_size = 600;

  NetcdfSource source;
  const NetcdfSource::Variable &variable;
  std::array<double, 2> firsts{}; ///< The latitude and the longitude, in radians.
  std::array<double, 2> steps{};
  mutable std::map<std::array<std::size_t, 2>, std::vector<std::int16_t>> tiles;
};
} // namespace bora::internal
