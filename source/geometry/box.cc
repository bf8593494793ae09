#include "geometry/chart.h"

#include <algorithm>
#include <limits>

namespace bora::internal
{
Box Box::empty()
{
  constexpr double far = std::numeric_limits<double>::max();
  return {{far, far, far}, {-far, -far, -far}};
}

void Box::include(const Vector3 &point)
{
  lower = {std::min(lower.x, point.x), std::min(lower.y, point.y), std::min(lower.z, point.z)};
  upper = {std::max(upper.x, point.x), std::max(upper.y, point.y), std::max(upper.z, point.z)};
}

Box Box::widened(double margin) const
{
  const Vector3 diagonal{margin, margin, margin};
  return {lower - diagonal, upper + diagonal};
}
} // namespace bora::internal
