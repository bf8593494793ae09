#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "geometry/chart.h"
#include "geometry/region.h"

#include <string>

namespace bora::internal
{
/**
 * The surface that a mesh covers, and how users speak of it.
 *
 * A *point* is a unit vector on the sphere or in a region, (x, z, 0) in m on a slice, and (x, y, 0) in m in a
 * box. Users give it by two *coordinates*: longitude and latitude in degrees, or those two lengths.
 */
class Domain
{
public:
  enum class Shape
  {
    sphere,
    slice, ///< A vertical plane.
    box,   ///< A horizontal plane, on which columns stand.
    region ///< A rectangle on the sphere.
  };

  /// What lies beyond two opposite sides.
  enum class Sides
  {
    periodic,
    walls,
    open
  };

  /// One of the two coordinates.
  struct Axis
  {
    const char *name; ///< As in formulas and in fields.nc.
    double lower;
    double upper;
    bool is_periodic;
  };

  /// Lengths are in m.
  static Domain sphere(double radius = earth::radius);
  static Domain slice(double width, double height, bool is_periodic);
  static Domain box(double width, double length, Sides in_x, Sides in_y);
  static Domain region(const Place &centre, double width, double length, double radius);

  /// For deciding whether a model, a case or a file fits. The numerics have no need of it.
  Shape shape() const { return form; }

  /// For messages: "on the sphere", "on a slice", "in a box" or "in a region".
  static const char *where(Shape shape);
  const char *where() const { return where(form); }

  /// Those of a region bound it.
  const Axis &axis(int direction) const { return axes[direction]; }

  /// Empty unless it is a region.
  const std::optional<Region> &part_of_sphere() const { return part; }

  /// Whether air passes the two sides across one of the mesh's directions, and whether it passes any.
  bool is_open(int direction) const { return openings[direction]; }
  bool has_open_sides() const { return openings[0] || openings[1]; }

  /// The width or the length of a box or a region, in m, and where a point lies along them.
  double extent(int direction) const;
  Shares shares(const Vector3 &point) const;

  /// In m, from the nearer open side along each direction; infinite where those are closed.
  std::array<double, 2> distances_from_open_sides(const Vector3 &point) const;

  /// The metres in one unit of a point or a position (see Chart): the sphere's radius, or else 1.
  double scale() const { return metres; }

  /// In m², without regard to a slice's mountains.
  double area() const;

  /// Whether the domain bends out of a plane, so that the cells' frames differ and carried vectors turn.
  bool is_curved() const { return form == Shape::sphere || form == Shape::region; }

  /// Along x and y, in m; 0 where nothing repeats in the plane.
  Periods periods() const;

  Vector3 point_at(double first, double second) const;
  std::array<double, 2> coordinates(const Vector3 &point) const;

  /// The point for two numbers from 0 to 1. Equal squares of those cover about equal areas.
  Vector3 sample(double first, double second) const;

  /// The point that stands for any vector of space: its direction, or its foot on the plane.
  Vector3 point_toward(const Vector3 &vector) const;

  /// The copy of a point that lies between the periodic sides. The upper side counts as the lower.
  Vector3 wrapped(Vector3 point) const;

  /// Puts a position that has moved along a tangent back onto the domain.
  template <typename Number>
  Triple<Number> retracted(const Triple<Number> &position) const
  {
    return is_curved() ? normalized(position) : position;
  }

  /// A point in words: "longitude 12.5°, latitude -3°" or "x = 100 m, z = 20 m".
  std::string describe(const Vector3 &point) const;

  /// How a user writes a point: "'x, z' in m".
  std::string place_format() const;

  /// Where a column stands, for cases and plugins.
  Location location(const Vector3 &point) const;
  Vector3 point_of(const Location &location) const;

  /// The unit vectors along which users take a vector's components: east and north, or the plane's axes.
  std::array<Vector3, 2> directions(const Vector3 &point) const;

  /// The angle to the nearer pole in degrees; infinite where there is none.
  double degrees_from_pole(const Vector3 &point) const;

private:
  Domain(Shape form, double metres, const std::array<Axis, 2> &axes) : form(form), metres(metres), axes(axes)
  {
  }

  Shape form;
  double metres;
  std::array<Axis, 2> axes;
  std::array<bool, 2> openings{};
  std::optional<Region> part;
};

/// A wind's components along the axes of a cell's frame, from those along Domain::directions().
std::array<double, 2> in_frame(const Wind &wind, const Chart &chart, const Reference<double> &at);

/// The inverse of in_frame().
Wind from_frame(const std::array<double, 2> &components, const Chart &chart, const Reference<double> &at);
} // namespace bora::internal
