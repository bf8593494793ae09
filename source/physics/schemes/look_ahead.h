#pragma once

#include <bora/physics/column_physics.h>

#include <algorithm>

namespace bora::internal
{
/// The pressure at which a scheme judges whether air is saturated.
struct LookAhead
{
  struct Level
  {
    double exner, pressure;
  };

  void declare_parameters(const ParameterSection &section)
  {
    section.add("Look ahead", is_on,
                "If true, air is saturated at the height that it will reach by the end of the step. "
                "Otherwise an updraught gets its latent heat a step late, which weakens it.");
  }

  /// For the air of level @p k, whose potential temperature is @p theta.
  Level level(const Column &column, int k, double theta, double step) const
  {
    if (!is_on)
      return {column.exner[k], column.pressure[k]};
    const double change = -column.gravity * column.w[k] * step / (air::cp * theta * column.exner[k]);
    const double ratio = 1 + std::clamp(change, -0.1, 0.1); // No guess holds for more than 3 km.
    return {column.exner[k] * ratio, column.pressure[k] * ratio * ratio * ratio * std::sqrt(ratio)};
  }

  bool is_on = false;
};
} // namespace bora::internal
