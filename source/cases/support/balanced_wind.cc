#include "cases/support/balanced_wind.h"

#include <bora/base/errors.h>

namespace bora::internal
{
BalancedWind::BalancedWind(const GlobalField &height, double taper_latitude, const Planet &planet)
    : height(height), taper_sine(std::sin(taper_latitude)), planet(planet)
{
  if (planet.rotation_rate == 0)
    throw InputError("Planet/Rotation rate is 0, so no wind is in geostrophic balance. Let the planet turn, "
                     "or give a file with the wind.");
}

Wind BalancedWind::operator()(const Place &place) const
{
  // A difference along a great circle needs no special case at the poles.
  const auto slope = [&](const Vector3 &direction) {
    constexpr double step = 2e-3; // radians
    const Vector3 up = place.up();
    return (height(Place::toward(up + step * direction)) - height(Place::toward(up - step * direction))) /
           (2 * step * planet.radius);
  };
  const double sine = std::sin(place.latitude);
  const double factor =
      planet.gravity * sine / (2 * planet.rotation_rate * (sine * sine + taper_sine * taper_sine));
  return {-factor * slope(place.north()), factor * slope(place.east())};
}
} // namespace bora::internal
