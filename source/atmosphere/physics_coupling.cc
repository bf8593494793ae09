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

PhysicsCoupling::Task PhysicsCoupling::begin_step(AirState &state, double length) const
{
  const Timings::Scope scope(timings, "physics");
  if (rain_rate != nullptr)
    state.stored[rain_rate->index].fill(0);
  if (!splits(length))
    return {book(physics.advance(Physics::all, state, length), state).increments, {}};

  Task task{{}, book(physics.condense(state, length / 2), state).exner_gain};
  if (physics.has(Physics::others))
    task.increments = book(physics.advance(Physics::others, state, length), state).increments;

  // Air that cools at a fixed density loses pressure, and a jump in that would ring with sound. So the
  // dynamics gets this half's loss little by little, and as much again in advance of the other half's.
  provide_increments(task.increments, background.columns.space(), background.columns.n_levels());
  AirVariables(state.variables).exner.add(-1, *task.borrowed);
  AirVariables(task.increments).exner.add(2, *task.borrowed);
  return task;
}

void PhysicsCoupling::end_step(AirState &state, double length, const VolumeField *foreseen) const
{
  const Timings::Scope scope(timings, "physics");
  if (physics.has(Physics::condensing) && !background.problem.prescribes_wind())
    book(physics.condense(state, splits(length) ? length / 2 : 0, foreseen), state);
  if (rain_rate != nullptr) {
    VolumeField &rate = state.stored[rain_rate->index];
    rate = tabulate_like(rate, [&](std::size_t i) { return rate[i] / length; });
  }
}
} // namespace bora::internal
