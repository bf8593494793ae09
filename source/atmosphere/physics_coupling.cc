#include "atmosphere/physics_coupling.h"

#include <algorithm>

namespace bora::internal
{
bool PhysicsCoupling::splits(double length) const
{
  return physics.has(Physics::condensing) && length <= Condensing::longest_split_step &&
         !background.problem.prescribes_wind();
}

PhysicsChange PhysicsCoupling::book(PhysicsChange change, AirState &state) const
{
  if (std::any_of(tracers.list().begin(), tracers.list().end(),
                  [](const auto &tracer) { return tracer.is_reactive; }))
    tracers.follow_physics(change.density, state);
  state.stored[table["precipitation"].index].add(1, change.precipitation);
  if (const AirField *pending = table.find_own("pending_precipitation")) {
    if (change.increments.empty())
      state.stored[pending->index].add(1, change.precipitation);
    else
      state.stored[pending->index].fill(0);
  }
  if (rain_rate != nullptr)
    state.stored[rain_rate->index].add(1, change.precipitation); // Divided by the step at its end.
  if (table.is_moist()) {
    state.memory.at("water given to the ground") += background.columns.operators().mean(
        Kind::pressure, VolumeField(change.precipitation).add(-1, change.evaporation).nodal(0));
  }
  return change;
}

VolumeFields PhysicsCoupling::begin_step(AirState &state, double length) const
{
  using Timing = Physics::Timing;
  const Timings::Scope scope(timings, "physics");
  if (rain_rate != nullptr)
    state.stored[rain_rate->index].fill(0);
  if (!splits(length))
    return book(physics.advance(Physics::all, Timing::spread, state, length), state).increments;

  const VolumeField jump =
      book(physics.advance(Physics::condensing, Timing::at_once, state, length / 2), state).exner_gain;
  VolumeFields increments;
  if (physics.has(Physics::others))
    increments = book(physics.advance(Physics::others, Timing::spread, state, length), state).increments;

  // A jump in the pressure would ring with sound, so the dynamics gets that little by little.
  provide_increments(increments, background.columns.space(), background.columns.n_levels());
  AirVariables(state.variables).exner.add(-1, jump);
  AirVariables(increments).exner.add(1, jump);
  return increments;
}

void PhysicsCoupling::take_back(const VolumeField &foreseen, AirState &end) const
{
  end.stored[table["pending_warming"].index] =
      background.columns.tabulate([&](std::size_t c, int k, std::size_t i) {
        return -foreseen[i] /
               (background.theta.column(background.like(c))[k] + AirVariables(end.variables).theta[i]);
      });
}

void PhysicsCoupling::end_step(AirState &state, double length) const
{
  const Timings::Scope scope(timings, "physics");
  if (physics.has(Physics::condensing) && !background.problem.prescribes_wind())
    book(physics.advance(Physics::condensing, Physics::Timing::deferred, state,
                         splits(length) ? length / 2 : 0),
         state);
  if (rain_rate != nullptr) {
    VolumeField &rate = state.stored[rain_rate->index];
    rate = tabulate_like(rate, [&](std::size_t i) { return rate[i] / length; });
  }
}
} // namespace bora::internal
