#include "time_stepping/semi_lagrangian.h"

namespace bora::internal
{
namespace
{
/// With this γ both stages have the implicit weight γΔt, and the scheme is L-stable.
const double gamma = 1 - std::sqrt(0.5);

/// The weight of the first stage's result in the BDF2 stage.
const double stage_weight = (1 - gamma) / (2 * gamma);

/// A step's error is this times Δt³ times the third derivative (Hosea and Shampine 1996).
const double error_constant = (6 * gamma * gamma - 4 * gamma + 1) / (12 * (1 - gamma));

/// Removes the first @p count fields, and returns them.
Fields take_front(Fields &fields, std::size_t count)
{
  const auto end = fields.begin() + static_cast<std::ptrdiff_t>(count);
  Fields front(std::make_move_iterator(fields.begin()), std::make_move_iterator(end));
  fields.erase(fields.begin(), end);
  return front;
}
} // namespace

SemiLagrangian::SemiLagrangian(DynamicEquations &equations, const Operators &operators,
                               const Transport &transport, const TimeParameters &parameters, Timings &timings)
    : equations(equations), operators(operators), transport(transport), parameters(parameters),
      timings(timings)
{
}

SemiLagrangian::Level SemiLagrangian::level(double time, const Fields &variables) const
{
  const Timings::Scope scope(timings, "trajectories");
  return {time, &variables, operators.conforming_wind(nodal_velocity(variables))};
}

Solution SemiLagrangian::solve(Fields rhs, const Fields &estimate, double time, double weight)
{
  const Timings::Scope scope(timings, "pointwise terms");
  equations.add_sources(estimate, time, weight, rhs);
  return equations.solve(rhs, estimate, weight);
}

SemiLagrangian::Stage SemiLagrangian::run_stage(const Level &earlier, const Level &later, double begin,
                                                double end, double weight, const FieldList &fields)
{
  const auto at = [&](double time, const Fields &first, const Fields &second) {
    const double beyond = later.time > earlier.time ? (time - later.time) / (later.time - earlier.time) : 0;
    return combine(1 + beyond, second, -beyond, first);
  };
  const bool frozen = transport.parameters().wind == TransportParameters::WindInTime::frozen;
  const auto flow = [&](double time) {
    return transport.flow_of(at(frozen ? (begin + end) / 2 : time, earlier.wind, later.wind));
  };

  Stage stage;
  stage.carried = transport.carry(transport.trace(flow, end, begin), fields);
  stage.rhs = take_front(stage.carried, later.variables->size());
  stage.estimate = at(end, *earlier.variables, *later.variables);
  stage.solution = solve(stage.rhs, stage.estimate, end, weight);
  return stage;
}

SemiLagrangian::Stage SemiLagrangian::trapezoidal_stage(const State &state, const Level &start, double length,
                                                        const FieldList &passengers)
{
  const double weight = parameters.off_centring * length;
  Fields pushed;
  {
    const Timings::Scope scope(timings, "pointwise terms");
    pushed = combine(1, state.variables, length - weight, equations.tendency(state.variables));
    equations.add_sources(state.variables, state.time, length - weight, pushed);
  }
  FieldList fields = list_of({&pushed});
  fields.insert(fields.end(), passengers.begin(), passengers.end());

  const double end = state.time + length;
  if (!state.history.empty())
    return run_stage(level(state.time - state.lag, state.history), start, state.time, end, weight, fields);
  // With no past to extrapolate from, a trial stage gives the slope.
  const Stage trial = run_stage(start, start, state.time, end, weight, list_of({&pushed}));
  return run_stage(start, level(end, trial.solution.variables), state.time, end, weight, fields);
}

Step SemiLagrangian::advance(const State &state, double length)
{
  if (parameters.method == TimeParameters::Method::tr_bdf2)
    return tr_bdf2(state, length);
  Stage stage =
      trapezoidal_stage(state, level(state.time, state.variables), length, list_of({&state.tracers}));
  return {{state.time + length, std::move(stage.solution.variables), std::move(stage.carried),
           state.variables, length, state.memory},
          {stage.solution.iterations, 0},
          1,
          {}};
}

Step SemiLagrangian::tr_bdf2(const State &state, double length)
{
  // The old state rides along in the first stage, so that the second needs only one set of trajectories.
  const std::size_t n_variables = state.variables.size();
  const double share = 2 * gamma;
  const double middle = state.time + share * length;
  const double end = state.time + length;
  const Level start = level(state.time, state.variables);
  Stage first = trapezoidal_stage(state, start, share * length, list_of({&state.variables, &state.tracers}));
  const Fields old = take_front(first.carried, n_variables);
  const Fields &halfway = first.solution.variables;
  const Fields blend = combine(1 - stage_weight, old, stage_weight, halfway);

  // The third derivative is the second divided difference of the tendencies along a trajectory. Each of them
  // is what a stage added, over its weight.
  Fields curvature;
  const double theta = parameters.off_centring;
  if (parameters.needs_error_estimate())
    curvature = combine(1 / (share * share * std::max(1 - theta, 1e-12)), combine(1, first.rhs, -1, old),
                        -1 / (share * share * (1 - share) * theta), combine(1, halfway, -1, first.rhs));

  Stage second = run_stage(start, level(middle, halfway), middle, end, gamma * length,
                           list_of({&blend, &curvature, &first.carried}));
  Step step{{}, {first.solution.iterations, second.solution.iterations}, 2, {}};
  const Fields &result = second.solution.variables;
  if (parameters.needs_error_estimate()) {
    const Fields raw = combine(1, take_front(second.carried, n_variables), 1 / (gamma * (1 - share)),
                               combine(1, result, -1, second.rhs));
    // The stage's own matrix filters it, so that stiff waves, which the step damps, do not count.
    const Solution disturbed =
        solve(combine(1, second.rhs, 2 * error_constant, raw), second.estimate, end, gamma * length);
    step.error = combine(1, disturbed.variables, -1, result);
  }
  step.state = {end,
                std::move(second.solution.variables),
                std::move(second.carried),
                std::move(first.solution.variables),
                end - middle,
                state.memory};
  return step;
}
} // namespace bora::internal
