#pragma once

#include "analyses/fine_map.h"

namespace bora::internal
{
/// What the land is like, apart from its weather.
struct LandCover
{
  /// One of the 17 classes of the IGBP, with the values of Noah's table (Chen and Dudhia 2001).
  static LandCover of_class(int number);

  /// The means over a square of that @p width (radians) on the shipped @p map. Barren ground there has the
  /// given albedo.
  static LandCover around(const FineMap &map, const Place &place, double width, double barren_albedo);

  double land;        ///< The share of the ground that is not water. The other numbers are of that part.
  double vegetation;  ///< The share that plants cover.
  double conductance; ///< Of their leaves for vapour, when they have light and water, in m/s.
  double roughness;   ///< m
  double albedo;
  double snowy_albedo; ///< Under deep, fresh snow.
};

/// The mountains that a mesh does not resolve.
struct SmallMountains
{
  /// What is left of the @p relief in a square of that @p width, when its mean slope is taken away. @p radius
  /// is the planet's, in m.
  SmallMountains(const FineMap &relief, const Place &place, double width, double radius);

  double deviation = 0; ///< The standard deviation of their height, in m.
  double slope = 0;     ///< The root of its mean square.
};
} // namespace bora::internal
