#pragma once

#include "discretization/field.h"

namespace bora::internal
{
/// The default ones never bind, and sums of them stay finite.
struct Bounds
{
  double lowest = -1e200;
  double highest = 1e200;
};

/// A function of a physical point (see Chart::point).
using PointFunction = std::function<double(const Vector3 &)>;

/// A function's projection, and the range of the function itself.
struct BoundedField
{
  Field field;
  Bounds bounds;
};

/// The function's extremes are sought between the nodes too, so that the bounds cut off no peak. Collective.
BoundedField project_with_bounds(const Space &space, Kind kind, const PointFunction &function);
} // namespace bora::internal
