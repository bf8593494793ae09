#pragma once

#include "columns/column_geometry.h"

namespace bora::internal
{
/// Turns horizontal vectors into scalars that are continuous between cells, whose frames differ on the
/// sphere, and back. Valid until the space changes.
template <typename Real>
class CartesianWind
{
public:
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;
  using VolumeVector = BasicVolumeVector<Real>;
  using Columns = BasicColumns<Real>;

  /// Collective.
  explicit CartesianWind(const Columns &columns);

  /// Three on the sphere, and two in a box.
  VolumeFields components(const VolumeField &u, const VolumeField &v) const;

  /// The horizontal part of a vector with these @p components.
  VolumeVector in_frames(VolumeFields components) const;

private:
  const Columns &columns;
  VolumeField
      axes; ///< On the sphere, the Cartesian components of each frame's first axis, then of its second.
};
} // namespace bora::internal
