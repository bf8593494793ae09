#pragma once

#include <bora/base/constants.h>
#include <bora/numerics/vector3.h>

#include "geometry/angle_interval.h"
#include "numerics/inverse_root.h"
#include "numerics/legendre.h"
#include "numerics/powers.h"

#include <array>
#include <functional>

namespace bora::internal
{
/// Faces 0 to 3 lie at x = -1, x = 1, y = -1 and y = 1 of the reference square.
constexpr int n_faces = 4;

/// A point of the reference square [-1, 1]².
template <typename Number>
struct Reference
{
  Number x;
  Number y;
};

/// The positions where `dot(normal, position) + offset` is not negative.
struct HalfSpace
{
  Vector3 normal;
  double offset = 0;

  template <typename Number>
  Number operator()(const Triple<Number> &position) const
  {
    return dot(normal, position) + offset;
  }
};

/// A box along the Cartesian axes.
struct Box
{
  Vector3 lower;
  Vector3 upper;

  static Box empty();
  void include(const Vector3 &point);
  Box widened(double margin) const;
};

/// The lengths (m) after which a plane repeats along its two axes; 0 between walls.
struct Periods
{
  double x = 0;
  double y = 0;
};

/// How a cell's reference square is stretched at one point.
struct Metric
{
  /// Physical area over reference area, in m².
  double area;
  /// `flux[d][c]` is the flux across reference direction d, per reference length, of a unit velocity along
  /// axis c of the cell's frame. Divided by the area, it is the gradient of reference coordinate d.
  std::array<std::array<double, 2>, 2> flux;
};

/**
 * The analytic map of one cell: all that the numerics know of a mesh's geometry.
 *
 * A *position* is the point in which trajectories are traced: a unit vector on the sphere, (x, y, 1) in a
 * box, and (x, ζ, 1) on a slice, where ζ is the terrain-following height. In each space a cell is the
 * intersection of four half-spaces. The templates take numbers or SIMD packs.
 */
class Chart
{
public:
  Chart() = default;

  /// A cell between two meridians, less than 180° apart, and two parallels (radians).
  static Chart longitude_latitude(double west, double east, double south, double north);

  /// The central projection onto the sphere of a bilinear patch. Corners are in deal.II's order. The cell's
  /// frame is "east" and "north" about @p frame_axis, which must not pierce the cell.
  static Chart spherical(const std::array<Vector3, 4> &corners, const Vector3 &frame_axis);

  /// A cell of a cubed sphere, between two pairs of angles (radians) from the centre of a @p panel, which is
  /// given by its centre and its two directions. See spherical() for the frame.
  static Chart equiangular(const std::array<Vector3, 3> &panel, const Reference<double> &lower,
                           const Reference<double> &upper, const Vector3 &frame_axis);

  /// A bilinear cell of a slice or a box, with these positions as its corners.
  static Chart planar(const std::array<Vector3, 4> &corners, const Periods &periods = {});

  /// Moves a cell from the unit sphere onto one of this @p radius (m). Its positions stay unit vectors.
  void set_radius(double radius) { metres = radius; }

  /// Lifts a planar cell to z = ζ + (1 - ζ / lid) ground(x). The ground is interpolated at @p size points
  /// that include the cell's ends.
  void follow_terrain(const std::function<double(double)> &height, int size, double lid);

  /// As in Domain.
  bool is_curved() const { return shape != Shape::planar; }
  double scale() const { return metres; }
  const Periods &periods() const { return repeats; }

  const Vector3 &frame_axis() const { return axis; }

  /// The position of a reference point, and Metric::area there.
  template <typename Number>
  Triple<Number> position(const Reference<Number> &at, Number &area) const;

  template <typename Number>
  Triple<Number> position(const Reference<Number> &at) const
  {
    Number area;
    return position(at, area);
  }

  /// The inverse of position(), also a little outside the cell.
  template <typename Number>
  Reference<Number> reference(const Triple<Number> &position) const;

  /// The rate of change (1/s) of a position that moves with the given fluxes (see Metric::flux).
  template <typename Number>
  Triple<Number> motion(const Triple<Number> &position, const Reference<Number> &at, const Number &flux_x,
                        const Number &flux_y) const;

  /// The copy of @p position in a periodic plane that is nearest to this cell.
  template <typename Number>
  Triple<Number> nearest_image(Triple<Number> position) const
  {
    using std::nearbyint;
    if (repeats.x > 0)
      position.x -= repeats.x * nearbyint((position.x - patch[0].x) * (1 / repeats.x));
    if (repeats.y > 0)
      position.y -= repeats.y * nearbyint((position.y - patch[0].y) * (1 / repeats.y));
    return position;
  }

  /// The half-space behind a face, scaled to 1 at the cell's centre. It applies to nearest_image().
  const HalfSpace &half_space(int face) const { return half_spaces[face]; }

  /// The *point* in physical space; see Domain.
  Vector3 point(const Reference<double> &at) const;

  /// The position of a physical point in or near this cell.
  Vector3 position_of(const Vector3 &point) const;

  /// The orthonormal axes, in physical space, along which this cell's velocity has its two components.
  std::array<Vector3, 2> frame(const Reference<double> &at) const;

  Metric metric(const Reference<double> &at) const;

  /// A box around the cell's positions.
  Box position_box() const;

  /// A box around the cell's physical points.
  Box point_box() const;

private:
  enum class Shape
  {
    longitude_latitude,
    equiangular,
    spherical,
    planar
  };

  static Chart bilinear(Shape shape, const std::array<Vector3, 4> &corners);
  void scale_half_spaces();

  /// The area of the reference square's unit if its angles were lengths on the sphere, in m².
  double angular_area() const { return metres * metres * angles[0].half_width() * angles[1].half_width(); }

  template <typename Number>
  Triple<Number> on_patch(const Reference<Number> &at) const
  {
    return patch[0] + at.x * patch[1] + at.y * patch[2] + (at.x * at.y) * patch[3];
  }

  /// The determinant of the patch's point and its two tangents.
  template <typename Number>
  Number patch_volume(const Reference<Number> &at) const
  {
    return volume[0] + volume[1] * at.x + (volume[2] + volume[3] * at.x) * at.y;
  }

  /// The variable of the ground's polynomial at @p x (m): from -1 to 1 across the cell.
  template <typename Number>
  Number over_ground(const Number &x) const
  {
    return (x - ground_middle) * ground_scale;
  }

  /// The share of the column at @p x (m) that is left above the ground.
  template <typename Number>
  Number squeeze(const Number &x) const
  {
    return 1. - inverse_lid * horner(ground.data(), ground_size, over_ground(x));
  }

  Shape shape = Shape::planar;
  std::array<HalfSpace, n_faces> half_spaces;
  Vector3 axis;
  double metres = 1;

  // Shape::longitude_latitude and Shape::equiangular.
  std::array<AngleInterval, 2> angles; ///< That the cell spans along both reference directions.
  std::array<Vector3, 3> panel;        ///< The centre of the cube's panel, and its two directions.

  // Shape::spherical and Shape::planar: a bilinear patch.
  std::array<Vector3, 4> patch;   ///< The coefficients of 1, x, y and xy.
  std::array<Vector3, 3> dual;    ///< The dual basis of the first three.
  std::array<double, 3> twist{};  ///< The fourth, in terms of the first three.
  std::array<double, 4> volume{}; ///< The coefficients of patch_volume().
  bool is_twisted = false;

  // Shape::planar.
  Periods repeats;
  double inverse_lid = 0;
  double ground_middle = 0;
  double ground_scale = 0;
  int ground_size = 1;
  std::array<double, max_size> ground{}; ///< In powers of over_ground().
};

template <typename Number>
Triple<Number> Chart::position(const Reference<Number> &at, Number &area) const
{
  using std::max;
  const double radius_squared = metres * metres;
  if (shape == Shape::longitude_latitude || shape == Shape::equiangular) {
    const auto [cos_x, sin_x] = angles[0].direction(at.x);
    const auto [cos_y, sin_y] = angles[1].direction(at.y);
    if (shape == Shape::longitude_latitude) {
      const Number circle = max(cos_y, Number(1e-16)); // A pole keeps its longitude.
      area = angular_area() * circle;
      return {circle * cos_x, circle * sin_x, sin_y};
    }
    const Number shrink = inverse_root<Number>(1. - (sin_x * sin_y) * (sin_x * sin_y));
    area = angular_area() * (cos_x * cos_y) * (shrink * shrink * shrink);
    return (shrink * cos_y) * (cos_x * panel[0] + sin_x * panel[1]) + (shrink * cos_x * sin_y) * panel[2];
  }
  const Triple<Number> flat = on_patch(at);
  if (shape == Shape::planar) {
    area = patch_volume(at) * squeeze(flat.x);
    return flat;
  }
  const Number shrink = inverse_root(dot(flat, flat));
  area = radius_squared * patch_volume(at) * (shrink * shrink * shrink);
  return shrink * flat;
}

template <typename Number>
Reference<Number> Chart::reference(const Triple<Number> &position) const
{
  using std::abs, std::sqrt;
  if (shape == Shape::longitude_latitude) {
    const Number circle = sqrt(position.x * position.x + position.y * position.y);
    return {angles[0].coordinate(position.x, position.y), angles[1].coordinate(circle, position.z)};
  }
  if (shape == Shape::equiangular) {
    const Number depth = dot(panel[0], position);
    return {angles[0].coordinate(depth, dot(panel[1], position)),
            angles[1].coordinate(depth, dot(panel[2], position))};
  }
  const Triple<Number> near = nearest_image(position);
  const Number scale = 1. / dot(dual[0], near);
  const Number x = scale * dot(dual[1], near);
  const Number y = scale * dot(dual[2], near);
  if (!is_twisted)
    return {x, y};
  // The twist moves the point along a line, by the product of the true coordinates: a quadratic's root.
  const Number shift_x = twist[0] * x - twist[1];
  const Number shift_y = twist[0] * y - twist[2];
  const Number linear = 1. - x * shift_y - y * shift_x;
  const Number product = 2. * x * y / (linear + sqrt(abs(linear * linear - 4. * shift_x * shift_y * x * y)));
  return {x + shift_x * product, y + shift_y * product};
}

template <typename Number>
Triple<Number> Chart::motion(const Triple<Number> &position, const Reference<Number> &at,
                             const Number &flux_x, const Number &flux_y) const
{
  const double radius_squared = metres * metres;
  if (shape == Shape::longitude_latitude) {
    // The tiny term keeps round-off in the northward flux, which vanishes at a pole, from being amplified.
    const Number inverse_circle = inverse_root(position.x * position.x + position.y * position.y + 1e-20);
    const Triple<Number> east{-position.y * inverse_circle, position.x * inverse_circle, Number(0.)};
    return (flux_x * (1 / (radius_squared * angles[1].half_width()))) * east +
           (flux_y * inverse_circle * (1 / (radius_squared * angles[0].half_width()))) *
               cross(position, east);
  }
  if (shape == Shape::equiangular) {
    const Triple<Number> flat = (1. / dot(panel[0], position)) * position;
    const Number stretch_x = 1. + dot(panel[1], flat) * dot(panel[1], flat);
    const Number stretch_y = 1. + dot(panel[2], flat) * dot(panel[2], flat);
    const Triple<Number> along = (flux_x * angles[0].half_width() * stretch_x) * panel[1] +
                                 (flux_y * angles[1].half_width() * stretch_y) * panel[2];
    return (1. / (angular_area() * stretch_x * stretch_y)) *
           (dot(flat, flat) * along - dot(flat, along) * flat);
  }
  const Triple<Number> along = flux_x * (patch[1] + at.y * patch[3]) + flux_y * (patch[2] + at.x * patch[3]);
  if (shape == Shape::planar)
    return (1. / (patch_volume(at) * squeeze(on_patch(at).x))) * along;
  const Triple<Number> flat = on_patch(at);
  return (1. / (radius_squared * patch_volume(at))) * (dot(flat, flat) * along - dot(flat, along) * flat);
}

/// The point of the reference square at @p along, from -1 to 1, on a face.
inline Reference<double> on_face(int face, double along)
{
  const double across = face % 2 == 0 ? -1 : 1;
  return face < 2 ? Reference<double>{across, along} : Reference<double>{along, across};
}
} // namespace bora::internal
