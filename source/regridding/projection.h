#pragma once

#include <bora/numerics/place.h>

#include <array>
#include <memory>
#include <string>

struct PJconsts;

namespace bora::internal
{
/// A map's two coordinates: in m, or for longitudes and latitudes, rotated or not, in radians.
using MapPoint = std::array<double, 2>;

/// A map projection, through PROJ.
class Projection
{
public:
  /// Longitude and latitude themselves.
  Projection() = default;

  /// From a PROJ string, or "" for the former. Throws InputError if PROJ refuses it.
  explicit Projection(const std::string &definition);

  /// The PROJ string of longitudes and latitudes whose north pole lies at a true place. That of the true pole
  /// is the @p pole_longitude. All are in degrees.
  static std::string rotated(double longitude, double latitude, double pole_longitude = 0);

  /// The PROJ string of a system in well-known text, or "" if there is none.
  static std::string from_wkt(const std::string &wkt);

  const std::string &definition() const { return words; }
  bool is_angular() const { return has_angles; }

  /// Infinite where the map does not reach.
  MapPoint operator()(const Place &place) const;
  Place place(const MapPoint &point) const;

private:
  std::string words;
  bool has_angles = true;
  std::shared_ptr<PJconsts> handle;
};
} // namespace bora::internal
