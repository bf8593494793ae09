#pragma once

#include "columns/cartesian_wind.h"

namespace bora::internal
{
/**
 * Diffusion along the levels and in the vertical, with no flux through walls, ground or lid. Along the levels
 * it takes as many forward steps as it needs to be stable, and in the vertical one backward step, so it never
 * limits the model's step. Valid until the space changes. All functions are collective.
 */
class Diffusion
{
public:
  explicit Diffusion(const Columns &columns);

  /// What a scalar @p field gains by diffusion. The @p amount is the diffusivity times the time, in m².
  VolumeField change(const VolumeField &field, double amount) const;

  /// The same for a horizontal vector. Its Cartesian components diffuse, since frames differ between cells.
  VolumeVector change(const VolumeField &u, const VolumeField &v, double amount) const;

private:
  void diffuse_vertically(VolumeField &field, double amount) const;

  const Columns &columns;
  CartesianWind cartesian;
};
} // namespace bora::internal
