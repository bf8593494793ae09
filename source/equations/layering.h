#pragma once

#include <bora/equations/problems.h>

#include "equations/equations.h"
#include "equations/slice_parameters.h"

namespace bora::internal
{
/**
 * Corrections for a slice whose air is stratified otherwise than its reference, so that the perturbations
 * have a large part that depends on height alone. Both vanish as the mesh is refined, and neither damps
 * anything.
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

  /// The change of θ' (K/s) by the part of w that the conforming wind lacks. Buoyancy drives all of w, so all
  /// of it must feel the stratification; otherwise its top modes grow.
  Nodal missed_warming(const NodalVector &velocity) const;

private:
  /// The layered part is the initial state's column at @p x.
  Layering(const SliceProblem &problem, double x, const Operators &operators);

  const Operators *operators;
  double column_x;
  Coefficients exner;
  Coefficients lapse; ///< ∂θ'/∂z
  Nodal gradient;
};
} // namespace bora::internal
