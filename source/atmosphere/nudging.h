#pragma once

#include "atmosphere/driver_fields.h"
#include "driving/boundary_parameters.h"

namespace bora::internal
{
/**
 * Spectral nudging (von Storch et al. 2000): the long waves of the wind and of θ above the boundary layer
 * relax to the driver's, while the short ones stay free. The waves are sines that vanish at the open sides.
 */
class Nudging
{
public:
  /// Throws InputError unless the @p mesh resolves the wavelength, and the domain holds it.
  static void validate(const BoundaryParameters &parameters, const MeshParameters &mesh);

  /// Valid until the space changes. Collective.
  Nudging(const BoundaryParameters &parameters, const Columns &columns);

  /// Adds to the variables' @p increments in a step of that @p length (s). Collective.
  void add_increments(const AirState &state, const DriverFields &driver, double length,
                      VolumeFields &increments) const;

private:
  /// The amplitudes of the waves in some fields: by field, level and wave.
  std::vector<double> amplitudes(const VolumeFields &fields) const;

  const Columns &columns;
  double time_scale;
  VolumeField waves;    ///< Their values, in place of levels.
  VolumeField analysis; ///< The same times each node's area, over the wave's norm.
};
} // namespace bora::internal
