#pragma once

#include <bora/numerics/place.h>

#include <algorithm>

namespace bora::internal
{
/// The toy chemistry of Lauritzen et al. (2015) at one place: sunlight splits Cl2, and Cl recombines.
struct Chlorine
{
  /// With the sun above 300°E, 20°N.
  static Chlorine at(const Place &place)
  {
    static const Vector3 sun = Place{300 * radians_per_degree, 20 * radians_per_degree}.up();
    return {std::max(0., dot(place.up(), sun))};
  }

  /// The steady Cl for a given @p total of Cl + 2 Cl2.
  double equilibrium(double total) const { return root(total) - photolysis / 4; }

  /// By how much @p atoms of Cl grow in a @p step, in s. It is exact.
  double gain(double atoms, double total, double step) const
  {
    const double d = root(total);
    const double decayed = -std::expm1(-4 * d * step);
    const double m = d > 0 ? decayed / d : 4 * step;
    const double shifted = atoms + photolysis / 4;
    return -m * (shifted - d) * (shifted + d) / (2 - decayed + m * shifted);
  }

  double root(double total) const
  {
    return std::sqrt(photolysis / 4 * (photolysis / 4 + 2 * std::max(total, 0.)));
  }

  double photolysis; ///< The rate, in 1/s.
};
} // namespace bora::internal
