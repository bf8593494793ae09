#pragma once

#include <bora/base/errors.h>

#include "simulation/failure.h"
#include "simulation/model.h"
#include "time_stepping/step_control.h"

namespace bora::internal
{
/// A Model with a BasicState, and the loop that all of them share: try a step, shorten it if it fails or errs
/// too much, adapt the degrees, restore what is conserved, and keep the counts.
template <typename FieldType>
class SteppingModel : public Model
{
public:
  using Model::Model;

  double time() const final { return state.time; }
  Memory &memory() final { return state.memory; }
  const Memory &memory() const final { return state.memory; }
  StepReport advance(const Schedule &schedule) final;
  double wanted_step() const final;
  double stable_step() const override { return std::numeric_limits<double>::infinity(); }
  Memory stored_numbers() const final;

  /// If the checkpoint has a history, the state gets one of the variables' shape, for put_together() to fill.
  void restore_numbers(Memory numbers) final;

  BasicState<FieldType> state;

protected:
  /// A step of @p length seconds from the state, which must stay as it is. May throw NumericalError.
  virtual BasicStep<FieldType> try_step(double length) = 0;

  /// Throws NumericalError, naming the field and the place, if the @p candidate is not finite or not
  /// physical.
  virtual void check(const BasicState<FieldType> &candidate) const = 0;

  /// See relative_error() in step_control.h.
  virtual double error_of(const BasicStep<FieldType> &step) const = 0;

  /// Says that the latest try_step() has become the state, before the degrees change. A model that keeps more
  /// than the BasicState, such as sums over time, adds that step's part now.
  virtual void accept_step() {}

  /// Applies limiters and fixers to the new state, once its degrees have changed. Returns the relative change
  /// that the mass fixer made.
  virtual double finish_step() = 0;

  /// For start(): check(), with a failure turned into an InputError.
  void check_initial_state() const;

  /// For the end of start(): notes each invariant in the memory, as "initial mass" and so on.
  void remember_invariants();

  /// For set_values(): lets @p change alter the state, and @p renew follow once the result has passed
  /// check(). The history and the initial invariants move along, or the scheme and the fixers would work
  /// against it.
  void edit(const std::function<void()> &change, const std::function<void()> &renew);

private:
  BasicStep<FieldType> accepted_step(const Schedule &schedule, StepReport &report);
};

template <typename FieldType>
StepReport SteppingModel<FieldType>::advance(const Schedule &schedule)
{
  const Timings::Scope scope(timings, "rest of the step");
  StepReport report;
  BasicStep<FieldType> step;
  try {
    step = accepted_step(schedule, report);
  } catch (const NumericalError &error) {
    throw NumericalError(failure_message(*this, report, error.what()));
  }
  state = std::move(step.state);
  state.time = report.plan.end_time;
  accept_step();
  report.iterations = step.iterations;
  {
    const Timings::Scope adapting(timings, "adaptivity");
    adaptivity.follow(static_cast<long>(++state.memory["steps"]), report.plan.length);
  }
  report.mass_correction = finish_step();

  state.memory["solves"] += step.n_solves;
  state.memory["iterations"] += step.iterations[0] + step.iterations[1];
  state.memory["rejected steps"] += report.rejected_steps;
  if (report.retried_steps > 0 && state.memory["retried steps"] == 0)
    log(report.retry_notice);
  state.memory["retried steps"] += report.retried_steps;
  state.memory["mass correction"] += report.mass_correction;
  return report;
}

template <typename FieldType>
BasicStep<FieldType> SteppingModel<FieldType>::accepted_step(const Schedule &schedule, StepReport &report)
{
  const TimeParameters &control = configuration.time;
  for (double wanted = wanted_step();; report.rejected_steps += control.controls_step() ? 1 : 0) {
    report.plan = plan_step(state.time, wanted, schedule);
    BasicStep<FieldType> step;
    try {
      step = try_step(report.plan.length);
      check(step.state);
    } catch (const NumericalError &error) {
      const std::optional<double> shorter = step_after_failure(control, report.plan.length);
      if (!shorter)
        throw;
      if (report.retried_steps++ == 0)
        report.retry_notice = retry_notice(*this, report.plan.length, error.what());
      wanted = *shorter;
      continue;
    }
    if (control.needs_error_estimate())
      report.error_estimate = error_of(step);
    if (!control.controls_step()) {
      step.state.memory.erase("shortened step");
      if (step_recovery * wanted < control.step)
        step.state.memory["shortened step"] = step_recovery * wanted;
      return step;
    }
    const double next = next_step(control, report.plan.length, report.error_estimate);
    if (report.error_estimate <= control.error_tolerance) {
      // A step that was shortened to land on an output time is no reason to shorten the next.
      step.state.memory["wanted step"] = next > report.plan.length ? std::max(next, wanted) : next;
      return step;
    }
    wanted = next;
  }
}

template <typename FieldType>
double SteppingModel<FieldType>::wanted_step() const
{
  const TimeParameters &control = configuration.time;
  if (control.step == 0)
    return stable_step();
  if (!control.controls_step()) {
    const auto shortened = state.memory.find("shortened step");
    return shortened != state.memory.end() ? std::min(shortened->second, control.step) : control.step;
  }
  const auto controlled = state.memory.find("wanted step");
  const double wanted = controlled != state.memory.end() ? controlled->second : control.step;
  return control.max_step > 0 ? std::min(wanted, control.max_step) : wanted;
}

template <typename FieldType>
Memory SteppingModel<FieldType>::stored_numbers() const
{
  Memory numbers = state.memory;
  numbers["time"] = state.time;
  numbers["lag"] = state.lag;
  numbers["history fields"] = static_cast<double>(state.history.size());
  return numbers;
}

template <typename FieldType>
void SteppingModel<FieldType>::restore_numbers(Memory numbers)
{
  state.time = numbers.at("time");
  state.lag = numbers.at("lag");
  if (numbers.at("history fields") > 0)
    state.history = state.variables;
  for (const char *name : {"time", "lag", "history fields"})
    numbers.erase(name);
  state.memory = std::move(numbers);
}

template <typename FieldType>
void SteppingModel<FieldType>::check_initial_state() const
{
  try {
    check(state);
  } catch (const NumericalError &error) {
    throw InputError(
        text("In the initial state ", error.what(), ". Change the case, or resolve it with more cells."));
  }
}

template <typename FieldType>
void SteppingModel<FieldType>::edit(const std::function<void()> &change, const std::function<void()> &renew)
{
  const BasicState<FieldType> old = state;
  const NamedValues before = invariants();
  try {
    change();
    check(state);
  } catch (const NumericalError &error) {
    state = old;
    throw std::invalid_argument(text("With these values ", error.what(), ". The state is left as it was."));
  } catch (const std::exception &) {
    state = old;
    throw;
  }
  renew();
  if (!state.history.empty())
    state.history = combine(1, state.history, 1, combine(1, state.variables, -1, old.variables));
  auto earlier = before.begin();
  for (const auto &[name, value] : invariants())
    state.memory["initial " + name] += value - earlier++->second;
  ++n_edits;
}

template <typename FieldType>
void SteppingModel<FieldType>::remember_invariants()
{
  for (const auto &[name, value] : invariants())
    state.memory["initial " + name] = value;
  state.memory["revision of the reader"] = 2; // See require_same_input().
}
} // namespace bora::internal
