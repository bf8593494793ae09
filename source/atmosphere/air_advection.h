#pragma once

#include "atmosphere/background.h"
#include "columns/column_transport.h"

namespace bora::internal
{
/// ColumnTransport in the atmosphere's own wind.
class AirAdvection : public Advection<VolumeField>
{
public:
  AirAdvection(const Background &background, ColumnTransport &transport, Timings &timings)
      : background(background), transport(transport), timings(timings)
  {
  }

  /// The air crosses the levels at dζ/dt = F/(m J), where F is the continuous flux.
  Wind wind(const VolumeFields &variables) const override;

  VolumeFields carry(const WindAtTime &wind, double begin, double end,
                     const std::vector<const VolumeField *> &fields) const override
  {
    return transport.carry(wind, begin, end, fields);
  }

private:
  const Background &background;
  ColumnTransport &transport;
  Timings &timings;
};
} // namespace bora::internal
