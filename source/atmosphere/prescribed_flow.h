#pragma once

#include "atmosphere/background.h"
#include "columns/column_transport.h"
#include "time_stepping/scheme.h"

namespace bora::internal
{
/// Carries the tracers through the wind that a case prescribes, with one transport a step and no solve.
class PrescribedFlow : public BasicScheme<VolumeField>
{
public:
  PrescribedFlow(const Background &background, ColumnTransport<double> &transport, Timings &timings)
      : background(background), transport(transport), timings(timings)
  {
  }

  BasicStep<VolumeField> advance(const BasicState<VolumeField> &state, double length) override;

private:
  /// The two horizontal components, and dζ/dt at the flux levels.
  VolumeFields wind_at(double time) const;

  const Background &background;
  ColumnTransport<double> &transport;
  Timings &timings;
};
} // namespace bora::internal
