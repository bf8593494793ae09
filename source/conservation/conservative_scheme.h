#pragma once

#include "equations/equations.h"
#include "process/timings.h"
#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"
#include "tracers/tracers.h"

namespace bora::internal
{
/// A two-dimensional scheme whose every step is put into flux form by a MassBalance.
class ConservativeScheme : public Scheme
{
public:
  ConservativeScheme(std::unique_ptr<Scheme> advective, const Equations &equations, const Tracers &tracers,
                     const Operators &operators, const TimeParameters &time, Timings &timings);

  Step advance(const State &state, double length) override;

private:
  /// See MassBalance.
  NodalVector air_passage(const State &before, const State &after, double length) const;

  std::unique_ptr<Scheme> advective;
  const Equations &equations;
  const Tracers &tracers;
  const Operators &operators;
  TimeParameters time;
  Timings &timings;
};
} // namespace bora::internal
