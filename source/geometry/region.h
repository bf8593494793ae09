#pragma once

#include <bora/base/parameters.h>
#include <bora/numerics/place.h>

#include <array>
#include <vector>

namespace bora::internal
{
/// How far a point lies across a rectangle, along each of its sides: from 0 to 1 within it.
using Shares = std::array<double, 2>;

/// A rectangle on a panel of the equiangular cube, whose centre may be anywhere. Its sides are great circles,
/// and at its centre they run east and north.
struct Region
{
  /// It spans these @p angles (radians) through its centre, whose longitude may be negative.
  Region(const Place &centre, const std::array<double, 2> &angles);

  Vector3 point(const Shares &shares) const;
  Shares shares(const Vector3 &point) const;
  bool holds(const Vector3 &point) const;

  /// On the unit sphere, and what that would be if the whole were stretched as it is @p at one point.
  double area() const;
  double area_per_share(const Shares &at) const;

  /// The ranges of its longitudes and latitudes, in degrees. The first is a whole turn if it holds a pole.
  std::array<Range, 2> bounds() const;

  /// An even lattice of points over a @p part of it, with the sides.
  std::vector<Vector3> lattice(const std::array<Range, 2> &part = {{{0, 1}, {0, 1}}}) const;

  Place centre;
  std::array<double, 2> angles;
  std::array<Vector3, 3> panel; ///< Up, east and north at the centre.
};
} // namespace bora::internal
