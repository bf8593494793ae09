#include "geometry/chart.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// A box around a smooth image of the reference square, widened by its bulge between the samples.
template <typename Map>
Box box_around(const Map &map)
{
  constexpr int intervals = 4;
  constexpr double step = 2. / intervals;
  Box box = Box::empty();
  double bulge = 0;
  for (int i = 0; i <= intervals; ++i)
    for (int j = 0; j <= intervals; ++j) {
      const double x = -1 + step * i;
      const double y = -1 + step * j;
      const Vector3 here = map({x, y});
      box.include(here);
      if (i < intervals)
        bulge = std::max(bulge, norm(map({x + step / 2, y}) - 0.5 * (here + map({x + step, y}))));
      if (j < intervals)
        bulge = std::max(bulge, norm(map({x, y + step / 2}) - 0.5 * (here + map({x, y + step}))));
    }
  return box.widened(3 * bulge + 1e-6 * norm(box.upper - box.lower));
}
} // namespace

Chart Chart::longitude_latitude(double west, double east, double south, double north)
{
  Chart chart;
  chart.shape = Shape::longitude_latitude;
  chart.axis = {0, 0, 1};
  chart.angles = {{{west, east}, {south, north}}};
  chart.half_spaces = {{{{-std::sin(west), std::cos(west), 0}, 0},
                        {{-std::sin(east), std::cos(east), 0}, 0},
                        {chart.axis, -std::sin(south)},
                        {chart.axis, -std::sin(north)}}};
  chart.scale_half_spaces();
  return chart;
}

Chart Chart::bilinear(Shape shape, const std::array<Vector3, 4> &corners)
{
  const auto &[a, b, c, d] = corners;
  Chart chart;
  chart.shape = shape;
  chart.patch = {0.25 * (a + b + c + d), 0.25 * ((b - a) + (d - c)), 0.25 * ((c - a) + (d - b)),
                 0.25 * ((a - b) + (d - c))};
  const std::array<Vector3, 4> &patch = chart.patch;
  const double determinant = dot(patch[0], cross(patch[1], patch[2]));
  for (int i = 0; i < 3; ++i) {
    chart.dual[i] = (1 / determinant) * cross(patch[(i + 1) % 3], patch[(i + 2) % 3]);
    chart.twist[i] = dot(chart.dual[i], patch[3]);
    chart.is_twisted = chart.is_twisted || std::abs(chart.twist[i]) > 1e-13;
  }
  const double size = std::abs(determinant);
  chart.volume = {size, size * chart.twist[2], size * chart.twist[1], -size * chart.twist[0]};
  chart.half_spaces = {
      {{cross(a, c - a), 0}, {cross(b, d - b), 0}, {cross(a, b - a), 0}, {cross(c, d - c), 0}}};
  chart.scale_half_spaces();
  return chart;
}

Chart Chart::spherical(const std::array<Vector3, 4> &corners, const Vector3 &frame_axis)
{
  Chart chart = bilinear(Shape::spherical, corners);
  chart.axis = frame_axis;
  return chart;
}

Chart Chart::equiangular(const std::array<Vector3, 3> &panel, const Reference<double> &lower,
                         const Reference<double> &upper, const Vector3 &frame_axis)
{
  const auto corner = [&](double x, double y) {
    return panel[0] + std::tan(x) * panel[1] + std::tan(y) * panel[2];
  };
  Chart chart = spherical({corner(lower.x, lower.y), corner(upper.x, lower.y), corner(lower.x, upper.y),
                           corner(upper.x, upper.y)},
                          frame_axis);
  chart.shape = Shape::equiangular;
  chart.panel = panel;
  chart.angles = {{{lower.x, upper.x}, {lower.y, upper.y}}};
  chart.scale_half_spaces();
  return chart;
}

Chart Chart::planar(const std::array<Vector3, 4> &corners, const Periods &periods)
{
  Chart chart = bilinear(Shape::planar, corners);
  chart.repeats = periods;
  return chart;
}

void Chart::scale_half_spaces()
{
  const Vector3 centre = position<double>({0, 0});
  for (HalfSpace &half : half_spaces) {
    const double scale = 1 / half(centre);
    half = {scale * half.normal, scale * half.offset};
  }
}

void Chart::follow_terrain(const std::function<double(double)> &height, int size, double lid)
{
  const auto [left, right] = std::minmax({on_patch<double>({-1, -1}).x, on_patch<double>({1, -1}).x,
                                          on_patch<double>({-1, 1}).x, on_patch<double>({1, 1}).x});
  ground_middle = (left + right) / 2;
  ground_scale = 2 / (right - left);
  const std::vector<double> points = chebyshev_points(size);
  const Matrix powers = points_to_powers(points) * Matrix(size, 1, [&](int i, int) {
                          return height(ground_middle + points[i] / ground_scale);
                        });
  std::copy_n(powers.data(), size, ground.begin());
  ground_size = size;
  inverse_lid = 1 / lid;
}

Vector3 Chart::point(const Reference<double> &at) const
{
  const Vector3 here = position(at);
  if (is_curved())
    return here;
  return {here.x,
          here.y + (1 - inverse_lid * here.y) * horner(ground.data(), ground_size, over_ground(here.x)), 0};
}

Vector3 Chart::position_of(const Vector3 &point) const
{
  if (is_curved())
    return point;
  const double below = horner(ground.data(), ground_size, std::clamp(over_ground(point.x), -1., 1.));
  return {point.x, (point.y - below) / (1 - inverse_lid * below), 1};
}

std::array<Vector3, 2> Chart::frame(const Reference<double> &at) const
{
  if (!is_curved())
    return {{{1, 0, 0}, {0, 1, 0}}};
  const Vector3 up = position(at);
  const Vector3 east = normalized(cross(axis, up));
  return {east, cross(up, east)};
}

Metric Chart::metric(const Reference<double> &at) const
{
  double area = 0;
  const Vector3 here = position(at, area);
  // The tangents along both reference directions, in metres.
  std::array<Vector3, 2> tangents = {motion(here, at, area, 0.), motion(here, at, 0., area)};
  const double slope = (1 - inverse_lid * here.y) * ground_scale *
                       horner_slope(ground.data(), ground_size, over_ground(here.x));
  for (Vector3 &tangent : tangents)
    tangent = is_curved() ? metres * tangent
                          : Vector3{tangent.x, tangent.y * squeeze(here.x) + slope * tangent.x, 0};

  const auto [first, second] = frame(at);
  const double x1 = dot(tangents[0], first);
  const double x2 = dot(tangents[0], second);
  const double y1 = dot(tangents[1], first);
  const double y2 = dot(tangents[1], second);
  const double sign = x1 * y2 > x2 * y1 ? 1 : -1;
  return {area, {{{sign * y2, -sign * y1}, {-sign * x2, sign * x1}}}};
}

Box Chart::position_box() const
{
  return box_around([this](const Reference<double> &at) { return position(at); });
}

Box Chart::point_box() const
{
  return box_around([this](const Reference<double> &at) { return point(at); });
}
} // namespace bora::internal
