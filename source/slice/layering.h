#pragma once

#include <bora/equations/problems.h>

#include "equations/equations.h"
#include "slice/slice_parameters.h"

namespace bora::internal
{
/**
 * Corrections for a slice whose air is stratified otherwise than its reference, so that the perturbations
 * have a large part that depends on height alone. They leave the equations as they are, and damp nothing.
 */
class Layering
{
public:
  /// Empty unless the initial θ' varies with height all along the slice. Collective.
  static std::optional<Layering> find(const SliceProblem &problem, const SliceExtent &extent,
                                      const Operators &operators);

  /// The x (m) of the column of the initial state that is taken for the layered part.
  double column() const { return column_x; }

  /// Follows a change of the space.
  void reinit();

  /// The discrete ∂π'/∂x of the layered part, at the velocity nodes. It is pure error, which over sloping
  /// ground would accelerate the velocity's top modes for ever.
  const Nodal &false_gradient() const { return gradient; }

  /// The layered part of θ', and its ∂/∂z at the velocity nodes. The equations treat it like the reference's
  /// stratification. Left to the trajectories, whose wind is extrapolated, it would make gravity waves grow
  /// at steps beyond the buoyancy period.
  Field theta_field() const;
  const Nodal &lapse() const { return slope; }

private:
  /// The layered part is the initial state's column at @p x.
  Layering(const SliceProblem &problem, double x, const Operators &operators);

  const Operators *operators;
  double column_x;
  Coefficients exner;
  Coefficients theta;
  Nodal gradient;
  Nodal slope;
};
} // namespace bora::internal
