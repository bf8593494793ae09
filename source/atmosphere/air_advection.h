#pragma once

#include "atmosphere/background.h"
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
class AirAdvection : public Advection<VolumeField>
{
public:
  AirAdvection(const Background &background, ColumnTransport &transport, Timings &timings)
      : background(background), transport(transport), timings(timings)
  {
  }

  /// The horizontal wind.
  Wind wind(const VolumeFields &variables) const override;

  VolumeFields carry(Motion &motion, const std::vector<const VolumeField *> &fields) const override;

private:
  /// m (w - u·∇z).
  VolumeField flux_of(const VolumeFields &variables) const;

  const Background &background;
  ColumnTransport &transport;
  Timings &timings;
};
} // namespace bora::internal
