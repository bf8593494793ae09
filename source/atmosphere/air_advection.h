#pragma once

#include "atmosphere/background_fields.h"
#include "columns/column_transport.h"
#include "transport/advection.h"

namespace bora::internal
{
/**
 * ColumnTransport in the atmosphere's own wind. The air crosses the levels at dζ/dt = F/(m J), where F is the
 * continuous flux: at the stage's start for the first vertical half, and at its end for the second.
 *
 * That last F is extrapolated along the flow, as in SETTLS (Hortal 2002). At a fixed place, a gravity wave
 * that the wind carries past by half its length would get the wrong sign, and grow.
 */
template <typename Real>
class AirAdvection : public Advection<BasicVolumeField<Real>>
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;
  using Background = BasicBackground<Real>;
  using Motion = typename Advection<VolumeField>::Motion;

  /// The mesh moves over the ground with the velocity of the @p frame, which may change between steps.
  AirAdvection(const Background &background, ColumnTransport<Real> &transport, const Wind &frame)
      : background(background), transport(transport), frame(frame)
  {
  }

  /// None: it reads the variables themselves.
  VolumeFields wind(const VolumeFields & /*variables*/) const override { return {}; }

  VolumeFields carry(Motion &motion, const std::vector<const VolumeField *> &fields) const override;

private:
  const Background &background;
  ColumnTransport<Real> &transport;
  const Wind &frame;
};
} // namespace bora::internal
