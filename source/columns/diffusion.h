#pragma once

#include "columns/cartesian_wind.h"

namespace bora::internal
{
/**
 * Diffusion along the levels and in the vertical, with no flux through walls, ground or lid. Along the levels
 * it takes as many forward steps as it needs to be stable, and in the vertical one backward step, so it never
 * limits the model's step. Valid until the space changes. All functions are collective.
 */
template <typename Real>
class Diffusion
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;
  using VolumeVector = BasicVolumeVector<Real>;
  using Columns = BasicColumns<Real>;

  explicit Diffusion(const Columns &columns);

  /// Adds to @p sum what a scalar @p field gains by diffusion. The @p amount is the diffusivity times the
  /// time, in m². An @p undisturbed part, if there is one, does not diffuse. The sum may be the field.
  void add_change(const VolumeField &field, const VolumeField *undisturbed, double amount,
                  VolumeField &sum) const;

  /// The same for the horizontal vectors whose components begin at these fields. Their Cartesian components
  /// diffuse, since frames differ between cells.
  void add_vector_change(const VolumeField *vector, const VolumeField *undisturbed, double amount,
                         VolumeField *sum) const;

private:
  const Columns &columns;
  CartesianWind<Real> cartesian;
};
} // namespace bora::internal
