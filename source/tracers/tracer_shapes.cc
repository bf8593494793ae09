#include "tracers/tracer_shapes.h"

#include "numerics/great_circle.h"

#include <algorithm>
#include <array>
#include <utility>

namespace bora::internal
{
namespace
{
/// Falls from 1 at @p centre to 0 at the angle @p radius.
double bell(const Place &place, const Place &centre, double radius)
{
  return (1 + std::cos(pi * std::min(1., angle_between(place, centre) / radius))) / 2;
}

/// Williamson et al. (1992), case 1.
double cosine_bell(const Place &place)
{
  return 1000 * bell(place, {1.5 * pi, 0}, 1. / 3);
}

// The shapes of Lauritzen et al. (2012).
constexpr Place west{5 * pi / 6, 0};
constexpr Place east{7 * pi / 6, 0};
constexpr double radius = 0.5;
constexpr double background = 0.1;

double gaussian_hills(const Place &place)
{
  const Vector3 from_west = place.up() - west.up();
  const Vector3 from_east = place.up() - east.up();
  return 0.95 * (std::exp(-5 * dot(from_west, from_west)) + std::exp(-5 * dot(from_east, from_east)));
}

double cosine_bells(const Place &place)
{
  return background + (1 - background) * (bell(place, west, radius) + bell(place, east, radius));
}

double slotted_cylinders(const Place &place)
{
  const auto is_inside = [&](const Place &centre, double toward_opening) {
    const bool in_slot = std::abs(std::remainder(place.longitude - centre.longitude, 2 * pi)) < radius / 6 &&
                         toward_opening >= -5 * radius / 12;
    return angle_between(place, centre) <= radius && !in_slot;
  };
  return is_inside(west, place.latitude) || is_inside(east, -place.latitude) ? 1 : background;
}

double correlated_bells(const Place &place)
{
  return 0.9 - 0.8 * std::pow(cosine_bells(place), 2);
}

constexpr std::array<std::pair<const char *, TracerShape>, 5> shapes{
    {{"cosine_bell", cosine_bell},
     {"gaussian_hills", gaussian_hills},
     {"cosine_bells", cosine_bells},
     {"slotted_cylinders", slotted_cylinders},
     {"correlated_bells", correlated_bells}}};
} // namespace

TracerShape find_tracer_shape(const std::string &name)
{
  for (const auto &[known, shape] : shapes)
    if (name == known)
      return shape;
  return nullptr;
}

std::vector<std::string> tracer_shape_names()
{
  std::vector<std::string> names;
  names.reserve(shapes.size());
  for (const auto &shape : shapes)
    names.emplace_back(shape.first);
  return names;
}
} // namespace bora::internal
