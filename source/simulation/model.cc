#include "simulation/model.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"
#include "simulation/factories.h"
#include "time_stepping/step_control.h"

namespace bora::internal
{
Model::Model(const Configuration &configuration, const Communicator &ranks, const Log &log)
    : configuration(configuration), mesh(prepare_case(configuration, ranks, log), ranks),
      space(mesh, configuration.discretization.pressure_degree,
            configuration.discretization.velocity_degree - configuration.discretization.pressure_degree),
      operators(space), transport(operators, configuration.transport, timings),
      equations(make_equations(configuration, operators, timings)),
      scheme(make_scheme(configuration, *equations, operators, transport, timings)),
      adaptivity(configuration.adaptivity, operators, *equations),
      tracers(configuration.tracers, operators, *equations, timings, log)
{
  adaptivity.revise = [this](std::vector<int> &degrees) {
    this->configuration.plugins.indicate(*this, degrees);
  };
  state.variables = equations->initial_state();
  tracers.start(state);
  adaptivity.start(state, wanted_step());
  if (const auto *slice = configuration.problem<SliceProblem>();
      slice != nullptr && configuration.slice.limiter)
    theta_limiter.emplace(*slice, configuration.slice.reference, operators, state).apply(state);
  try {
    check(state);
  } catch (const NumericalError &error) {
    throw InputError(
        text("In the initial state ", error.what(), ". Change the case, or resolve it with more cells."));
  }
  tracers.restore(state);
  for (const auto &[name, value] : invariants())
    state.memory["initial " + name] = value;
}

void Model::check(const State &candidate) const
{
  const std::vector<Variable> variables = equations->variables();
  for (std::size_t f = 0; f < variables.size(); ++f)
    require_finite(candidate.variables[f], variables[f].name);
  equations->check(candidate.variables);
}

double Model::wanted_step() const
{
  const TimeParameters &time = configuration.time;
  if (!time.controls_step())
    return time.step == 0 ? scheme->stable_step(state) : time.step;
  const auto controlled = state.memory.find("wanted step");
  const double wanted = controlled != state.memory.end() ? controlled->second : time.step;
  return time.max_step > 0 ? std::min(wanted, time.max_step) : wanted;
}

Step Model::accepted_step(const Schedule &schedule, StepReport &report)
{
  const TimeParameters &time = configuration.time;
  for (double wanted = wanted_step();; ++report.rejected_steps) {
    report.plan = plan_step(state.time, wanted, schedule);
    Step step;
    try {
      step = tracers.advance(*scheme, state, report.plan.length);
      check(step.state);
    } catch (const NumericalError &) {
      if (!time.controls_step() || report.plan.length <= 1.001 * shortest_step(time))
        throw;
      wanted = next_step(time, report.plan.length, std::numeric_limits<double>::infinity());
      continue;
    }
    if (time.needs_error_estimate())
      report.error_estimate = relative_error(step, equations->variables(), operators);
    if (!time.controls_step())
      return step;
    const double next = next_step(time, report.plan.length, report.error_estimate);
    if (report.error_estimate <= time.error_tolerance) {
      // A step that was shortened to land on an output time is no reason to shorten the next.
      step.state.memory["wanted step"] = next > report.plan.length ? std::max(next, wanted) : next;
      return step;
    }
    wanted = next;
  }
}

StepReport Model::advance(const Schedule &schedule)
{
  const Timings::Scope scope(timings, "rest of the step");
  StepReport report;
  Step step;
  try {
    step = accepted_step(schedule, report);
  } catch (const NumericalError &error) {
    throw NumericalError(
        text("In the step of ", report.plan.length, " s from time ", state.time, " s, ", error.what(),
             ". Try a shorter Time/Step, step control (Time/Error tolerance), or a finer mesh."));
  }
  state = std::move(step.state);
  state.time = report.plan.end_time;
  report.iterations = step.iterations;
  {
    const Timings::Scope adapting(timings, "adaptivity");
    adaptivity.follow(state, static_cast<long>(++state.memory["steps"]), report.plan.length);
  }
  // Each of these may disturb what the next restores, but not the other way round.
  if (theta_limiter) {
    const Timings::Scope limiting(timings, "limiter");
    theta_limiter->apply(state);
  }
  if (configuration.discretization.mass_fixer)
    report.mass_correction = equations->restore_mass(state.variables, state.memory.at("initial mass"));
  tracers.restore(state);

  state.memory["solves"] += step.n_solves;
  state.memory["iterations"] += step.iterations[0] + step.iterations[1];
  state.memory["rejected steps"] += report.rejected_steps;
  state.memory["mass correction"] += report.mass_correction;
  return report;
}

NamedValues Model::invariants() const
{
  NamedValues figures = equations->invariants(state.variables);
  tracers.add_masses(state, figures);
  return figures;
}

std::vector<Product> Model::products() const
{
  std::vector<Product> products = equations->products(state.variables);
  tracers.add_products(state, products);
  return products;
}

std::vector<ExactValue> Model::exact_values(const Vector3 &point) const
{
  std::vector<ExactValue> values = equations->exact_values(point, state.time);
  if (const auto *wind = configuration.problem<PrescribedWindProblem>();
      wind != nullptr && wind->knows_origins(state.time))
    tracers.add_exact_values(wind->origin(Place::toward(point), state.time), state.time, values);
  return values;
}

std::pair<double, double> Model::unknowns() const
{
  double all = 0;
  double per_full_cell = 0;
  for (const Field *field : list_of({&state.variables, &state.tracers})) {
    all += static_cast<double>(space.n_global_modes(field->kind()));
    per_full_cell += std::pow(space.size_at(field->kind(), space.max_degree()), 2);
  }
  return {all, all / (per_full_cell * static_cast<double>(mesh.n_global_cells()))};
}

double Model::orography(const Vector3 &point) const
{
  if (const auto *slice = configuration.problem<SliceProblem>())
    return slice->orography(point.x);
  const auto *sphere = configuration.problem<ShallowWaterProblem>();
  return sphere != nullptr ? sphere->orography(Place::toward(point)) : 0;
}
} // namespace bora::internal
