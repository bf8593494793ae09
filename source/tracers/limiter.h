#pragma once

#include "discretization/operators.h"
#include "tracers/bounds.h"

namespace bora::internal
{
/// What a field must satisfy.
struct Constraint
{
  Field *field;
  Bounds bounds;
  std::optional<double> mean; ///< Weighted by mass. Without one, the field keeps its own.
};

/// Keeps fields of one Kind within bounds, and their mass-weighted means, for one density.
class Limiter
{
public:
  /// The @p density is given at the nodes of @p kind.
  Limiter(const Operators &operators, Kind kind, const Nodal &density);

  /// The domain's mean of density × field, for each field, and last that of the density. Collective.
  std::vector<double> masses(const FieldList &fields) const;

  /**
   * Moves the cells' means into the bounds, and gives the mass that is then missing to the cells that made
   * the error. Then brings each polynomial close to the bounds, and shrinks it toward its mean until it fits.
   * Every part of this commutes with q → a q + b. Collective, with one reduction.
   */
  void enforce(const std::vector<Constraint> &constraints) const;

private:
  const Space &space;
  Field moments; ///< Of each mode: the integral of density × mode, over the domain's area.
};
} // namespace bora::internal
