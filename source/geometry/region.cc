#include "geometry/region.h"

#include <algorithm>

namespace bora::internal
{
Region::Region(const Place &centre, const std::array<double, 2> &angles)
    : centre(centre), angles(angles), panel{centre.up(), centre.east(), centre.north()}
{
}

Vector3 Region::point(const Shares &shares) const
{
  return normalized(panel[0] + std::tan((shares[0] - 0.5) * angles[0]) * panel[1] +
                    std::tan((shares[1] - 0.5) * angles[1]) * panel[2]);
}

Shares Region::shares(const Vector3 &point) const
{
  const auto share = [&](int d) {
    return 0.5 + std::atan2(dot(point, panel[1 + d]), dot(point, panel[0])) / angles[d];
  };
  return {share(0), share(1)};
}

bool Region::holds(const Vector3 &point) const
{
  const auto [first, second] = shares(point);
  return std::max(std::abs(first - 0.5), std::abs(second - 0.5)) <= 0.5 + 1e-9;
}

double Region::area() const
{
  return 4 * std::asin(std::sin(angles[0] / 2) * std::sin(angles[1] / 2));
}

double Region::area_per_share(const Shares &at) const
{
  const double x = (at[0] - 0.5) * angles[0];
  const double y = (at[1] - 0.5) * angles[1];
  return angles[0] * angles[1] * std::cos(x) * std::cos(y) /
         std::pow(1 - std::pow(std::sin(x) * std::sin(y), 2), 1.5);
}

std::array<Range, 2> Region::bounds() const
{
  std::array<Range, 2> ranges{{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}}};
  const auto include = [&](int d, double angle) {
    const double degrees = angle / radians_per_degree;
    ranges[d] = {std::min(ranges[d].lowest, degrees), std::max(ranges[d].highest, degrees)};
  };
  for (const Vector3 &point : lattice()) {
    const Place place = Place::toward(point);
    include(0, centre.longitude + std::remainder(place.longitude - centre.longitude, 2 * pi));
    include(1, place.latitude);
  }
  for (const double sign : {-1., 1.})
    if (holds({0, 0, sign})) {
      ranges[0] = {0, 360};
      include(1, sign * pi / 2);
    }
  return ranges;
}

std::vector<Vector3> Region::lattice(const std::array<Range, 2> &part) const
{
  constexpr int intervals = 32;
  const auto share = [&](int d, int i) {
    return part[d].lowest + (part[d].highest - part[d].lowest) * i / intervals;
  };
  std::vector<Vector3> points;
  for (int j = 0; j <= intervals; ++j)
    for (int i = 0; i <= intervals; ++i)
      points.push_back(point({share(0, i), share(1, j)}));
  return points;
}
} // namespace bora::internal
