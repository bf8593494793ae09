#pragma once

#include "simulation/model.h"

namespace bora::internal
{
/// The case's orography under a slice, in m, less the slight tilt that makes periodic sides meet.
class SliceGround
{
public:
  /// Throws InputError if the tilt would take away much of the terrain.
  explicit SliceGround(const Configuration &configuration);

  double operator()(double x) const { return problem->orography(x) - mismatch * x / width; }

  /// Warns if the ground of the @p model's cells is not the one that was asked for. Collective.
  void warn(const Model &model) const;

private:
  std::string unequal_ends() const;

  const SliceProblem *problem;
  std::string subject; ///< What gives the ground, for messages.
  double width;
  double mismatch = 0; ///< Of the two ends.
  double relief = 0;   ///< From the lowest ground to the highest.
};
} // namespace bora::internal
