#pragma once

#include <bora/equations/problems.h>

namespace bora::internal
{
/// The speed at which air circles the Earth in 12 days, in m/s.
constexpr double twelve_day_speed = 2 * pi * earth::radius / (12 * seconds_per_day);

/// The eastward and northward parts of a Cartesian @p velocity.
inline Wind wind_at(const Place &place, const Vector3 &velocity)
{
  return {dot(velocity, place.east()), dot(velocity, place.north())};
}

/// Rotation about an axis that leans toward 180°E (Williamson et al. 1992).
class SolidBodyFlow
{
public:
  /// @p speed is the largest, in m/s; @p tilt is in degrees.
  SolidBodyFlow(double speed, double tilt)
      : speed(speed), axis{-std::sin(tilt * radians_per_degree), 0, std::cos(tilt * radians_per_degree)}
  {
  }

  Wind wind(const Place &place) const { return wind_at(place, speed * cross(axis, place.up())); }

  /// The sine of the latitude about the flow's axis.
  double sine_of_latitude(const Place &place) const { return dot(axis, place.up()); }

  /// How far (m) the balanced surface lies below that on the flow's equator, if the planet shares the axis.
  double surface_drop(const Place &place, const Planet &planet) const
  {
    const double sine = sine_of_latitude(place);
    return (planet.radius * planet.rotation_rate + speed / 2) * speed * sine * sine / planet.gravity;
  }

  /// Where the air at @p place was @p time (s) earlier.
  Place origin(const Place &place, double time, const Planet &planet) const
  {
    const double angle = -speed * time / planet.radius;
    const Vector3 along = sine_of_latitude(place) * axis;
    const Vector3 across = place.up() - along;
    return Place::toward(along + std::cos(angle) * across + std::sin(angle) * cross(axis, across));
  }

private:
  double speed;
  Vector3 axis;
};
} // namespace bora::internal
