#pragma once

#include <bora/base/constants.h>
#include <bora/base/parameters.h>

#include <algorithm>
#include <cmath>

namespace bora::internal
{
/// The pressure at which a scheme judges whether air is saturated.
struct LookAhead
{
  template <typename Number>
  struct Level
  {
    Number exner, pressure;
  };

  void declare_parameters(const ParameterSection &section)
  {
    section.add("Look ahead", is_on,
                "If true, air is saturated at the height that it will reach by the end of the step. "
                "Otherwise an updraught gets its latent heat a step late, which weakens it.");
  }

  /// For air at the level @p now with the potential temperature @p theta, whose geopotential rises by @p lift
  /// (m²/s²) in the step.
  template <typename Number>
  Level<Number> level(const Level<Number> &now, const Number &theta, const Number &lift) const
  {
    using std::max, std::min, std::sqrt;
    if (!is_on)
      return now;
    const Number change = -lift / (air::cp * theta * now.exner);
    const Number ratio = 1. + min(max(change, Number(-0.1)), Number(0.1)); // No guess holds beyond 3 km.
    return {now.exner * ratio, now.pressure * ratio * ratio * ratio * sqrt(ratio)};
  }

  bool is_on = false;
};
} // namespace bora::internal
