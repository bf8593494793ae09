#pragma once

#include <bora/base/constants.h>

namespace bora
{
/// The subsection `Planet`.
struct Planet
{
  double radius = earth::radius;               ///< m
  double rotation_rate = earth::rotation_rate; ///< 1/s
  double gravity = earth::gravity;             ///< m/s²
};
} // namespace bora
