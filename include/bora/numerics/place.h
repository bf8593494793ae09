#pragma once

#include <bora/base/constants.h>
#include <bora/numerics/vector3.h>

namespace bora
{
/// A place on the sphere.
struct Place
{
  double longitude = 0; ///< Radians, in [0, 2π).
  double latitude = 0;  ///< Radians.

  /// The place that lies in @p direction from the planet's centre.
  static Place toward(const Vector3 &direction)
  {
    const double angle = std::atan2(direction.y, direction.x);
    return {angle < 0 ? angle + 2 * pi : angle,
            std::atan2(direction.z, std::hypot(direction.x, direction.y))};
  }

  /// The position on the unit sphere.
  Vector3 up() const
  {
    return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
            std::sin(latitude)};
  }

  /// The unit vector toward the east.
  Vector3 east() const { return {-std::sin(longitude), std::cos(longitude), 0}; }

  /// The unit vector toward the north.
  Vector3 north() const { return cross(up(), east()); }
};
} // namespace bora
