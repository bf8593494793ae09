#pragma once

#include <bora/numerics/place.h>

namespace bora::internal
{
/// The great-circle distance on the unit sphere.
inline double angle_between(const Place &a, const Place &b)
{
  return std::atan2(norm(cross(a.up(), b.up())), dot(a.up(), b.up()));
}
} // namespace bora::internal
