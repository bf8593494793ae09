#pragma once

#include "atmosphere/air_tracers.h"
#include "physics/physics.h"
#include "process/timings.h"

namespace bora::internal
{
/**
 * The physics around the dynamics of a step. Most schemes act at its start, and what they add to the
 * variables is spread over the step. Those that are Condensing also act at its end, and in a short step they
 * take half of it on either side (Strang 1968), with changes that hold at once. All functions are collective.
 */
class PhysicsCoupling
{
public:
  /// Throws InputError if the case lacks what a scheme needs.
  PhysicsCoupling(const PhysicsParameters &parameters, const AirSetting &setting,
                  const Background &background, const AirTracers &tracers, Timings &timings)
      : physics(parameters, setting), table(setting.table), rain_rate(table.find_own("rain_rate")),
        background(background), tracers(tracers), timings(timings)
  {
  }

  /// Completes the stored fields of the initial @p state.
  void start(AirState &state) const { physics.start(state); }

  /// Changes the @p state at the start of a step of that @p length (s). Returns the increments that the
  /// dynamics must spread over the step, if there are any.
  VolumeFields begin_step(AirState &state, double length) const;

  /// Takes back the part of θρ that the dynamics has @p foreseen for the @p end of the step.
  void take_back(const VolumeField &foreseen, AirState &end) const;

  /// Changes the @p state at the end, after the fixers.
  void end_step(AirState &state, double length) const;

private:
  bool splits(double length) const;

  /// Books the tracers and the rain of a @p change, and passes it on.
  PhysicsChange book(PhysicsChange change, AirState &state) const;

  Physics physics;
  const FieldTable &table;
  const AirField *rain_rate; ///< May be null.
  const Background &background;
  const AirTracers &tracers;
  Timings &timings;
};
} // namespace bora::internal
