#pragma once

#include "columns/columns.h"
#include "tracers/bounds.h"

namespace bora::internal
{
/**
 * Keeps fields within bounds at the nodes, and gives them a mass-weighted mean, for one density.
 *
 * In each layer of each cell it clips the values, and takes what that added from the other nodes, in
 * proportion to their room. The mass that is then missing from the whole domain goes to where the field
 * varies within a layer, which is where transport errs. Every part of this commutes with q → a q + b.
 */
class VolumeLimiter
{
public:
  /// What a field must satisfy.
  struct Constraint
  {
    VolumeField *field;
    Bounds bounds;
    std::optional<double> mean; ///< Without one, the field keeps its own.
  };

  VolumeLimiter(const Columns &columns, const VolumeField &density);

  /// Collective, with one reduction.
  void enforce(const std::vector<Constraint> &constraints) const;

private:
  class Element;

  template <typename Visit>
  void for_each_element(const Space::Batch &batch, const Visit &visit) const;

  const Columns &columns;
  VolumeField masses; ///< Of each node, over the domain's area.
};
} // namespace bora::internal
