#pragma once

#include "shallow_water/prescribed_wind.h"
#include "time_stepping/scheme.h"
#include "transport/transport.h"

namespace bora::internal
{
/// Carries density and tracers through a prescribed wind, with one projection a step and no solve.
class PureTransport : public Scheme
{
public:
  PureTransport(const PrescribedWind &equations, const Operators &operators, const Transport &transport,
                Timings &timings);

  Step advance(const State &state, double length) override;

private:
  Departures trace(const State &state, double length) const;

  const PrescribedWind &equations;
  Space &space;
  const Transport &transport;
  Timings &timings;
};
} // namespace bora::internal
