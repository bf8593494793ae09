#include "geometry/domain.h"

#include <bora/base/errors.h>

#include <limits>

namespace bora::internal
{
Domain Domain::sphere(double radius)
{
  return {Shape::sphere, radius, {{{"lon", 0, 360, true}, {"lat", -90, 90, false}}}};
}

Domain Domain::slice(double width, double height, bool is_periodic)
{
  return {Shape::slice, 1, {{{"x", 0, width, is_periodic}, {"z", 0, height, false}}}};
}

Domain Domain::box(double width, double length, Sides in_x, Sides in_y)
{
  Domain domain{
      Shape::box, 1, {{{"x", 0, width, in_x == Sides::periodic}, {"y", 0, length, in_y == Sides::periodic}}}};
  domain.openings = {in_x == Sides::open, in_y == Sides::open};
  return domain;
}

Domain Domain::region(const Place &centre, double width, double length, double radius)
{
  const Region rectangle(centre, {width / radius, length / radius});
  const auto [longitudes, latitudes] = rectangle.bounds();
  Domain domain{Shape::region,
                radius,
                {{{"lon", longitudes.lowest, longitudes.highest, false},
                  {"lat", latitudes.lowest, latitudes.highest, false}}}};
  domain.openings = {true, true};
  domain.part = rectangle;
  return domain;
}

const char *Domain::where(Shape shape)
{
  return std::array{"on the sphere", "on a slice", "in a box", "in a region"}[static_cast<int>(shape)];
}

double Domain::area() const
{
  return is_curved() ? (part ? part->area() : 4 * pi) * metres * metres : axes[0].upper * axes[1].upper;
}

double Domain::extent(int direction) const
{
  return part ? metres * part->angles[direction] : axes[direction].upper;
}

Shares Domain::shares(const Vector3 &point) const
{
  return part ? part->shares(point) : Shares{point.x / axes[0].upper, point.y / axes[1].upper};
}

std::array<double, 2> Domain::distances_from_open_sides(const Vector3 &point) const
{
  const Shares at = shares(point);
  const auto distance = [&](int d) {
    return openings[d] ? extent(d) * std::min(at[d], 1 - at[d]) : HUGE_VAL;
  };
  return {distance(0), distance(1)};
}

Periods Domain::periods() const
{
  const auto period = [&](const Axis &axis) { return axis.is_periodic && !is_curved() ? axis.upper : 0; };
  return {period(axes[0]), period(axes[1])};
}

Vector3 Domain::point_at(double first, double second) const
{
  return is_curved() ? Place{first * radians_per_degree, second * radians_per_degree}.up()
                     : Vector3{first, second, 0};
}

std::array<double, 2> Domain::coordinates(const Vector3 &point) const
{
  if (!is_curved())
    return {point.x, point.y};
  const Place place = Place::toward(point);
  return {place.longitude / radians_per_degree, place.latitude / radians_per_degree};
}

Vector3 Domain::sample(double first, double second) const
{
  if (part)
    return part->point({first, second});
  return is_curved() ? Place{2 * pi * first, std::asin(2 * second - 1)}.up()
                     : Vector3{first * axes[0].upper, second * axes[1].upper, 0};
}

Vector3 Domain::point_toward(const Vector3 &vector) const
{
  return is_curved() ? normalized(vector) : Vector3{vector.x, vector.y, 0};
}

Vector3 Domain::wrapped(Vector3 point) const
{
  const auto wrap = [](double &coordinate, double period) {
    if (period == 0)
      return;
    coordinate -= period * std::floor(coordinate / period);
    if (coordinate > (1 - 1e-9) * period)
      coordinate = 0;
  };
  wrap(point.x, periods().x);
  wrap(point.y, periods().y);
  return point;
}

std::string Domain::describe(const Vector3 &point) const
{
  const auto rounded = [&, scale = part ? 1000 : 10](int direction) {
    return std::round(scale * coordinates(point)[direction]) / scale;
  };
  if (is_curved())
    return text("longitude ", rounded(0), "°, latitude ", rounded(1), "°");
  return text("x = ", rounded(0), " m, ", axes[1].name, " = ", rounded(1), " m");
}

std::string Domain::place_format() const
{
  return is_curved() ? "'longitude, latitude' in degrees, in that order"
                     : text("'x, ", axes[1].name, "' in m");
}

Location Domain::location(const Vector3 &point) const
{
  return is_curved() ? Location{Place::toward(point), 0, 0} : Location{{}, point.x, point.y};
}

Vector3 Domain::point_of(const Location &location) const
{
  return is_curved() ? location.place.up() : Vector3{location.x, location.y, 0};
}

std::array<Vector3, 2> Domain::directions(const Vector3 &point) const
{
  if (!is_curved())
    return {{{1, 0, 0}, {0, 1, 0}}};
  const Place place = Place::toward(point);
  return {place.east(), place.north()};
}

double Domain::degrees_from_pole(const Vector3 &point) const
{
  return is_curved() ? 90 - std::abs(coordinates(point)[1]) : std::numeric_limits<double>::infinity();
}

std::array<double, 2> in_frame(const Wind &wind, const Chart &chart, const Reference<double> &at)
{
  if (!chart.is_curved())
    return {wind.u, wind.v};
  const Place place = Place::toward(chart.point(at));
  const Vector3 velocity = wind.u * place.east() + wind.v * place.north();
  const auto [first, second] = chart.frame(at);
  return {dot(velocity, first), dot(velocity, second)};
}

Wind from_frame(const std::array<double, 2> &components, const Chart &chart, const Reference<double> &at)
{
  if (!chart.is_curved() || chart.frame_axis().z == 1)
    return {components[0], components[1]};
  const Place place = Place::toward(chart.point(at));
  const auto [first, second] = chart.frame(at);
  const Vector3 velocity = components[0] * first + components[1] * second;
  return {dot(velocity, place.east()), dot(velocity, place.north())};
}
} // namespace bora::internal
