#include "tracers/tracers.h"

#include "discretization/worst_node.h"
#include "tracers/initial_tracer.h"

#include <algorithm>

namespace bora::internal
{
Tracers::Tracers(const TracerParameters &parameters, const Operators &operators, const Equations &equations,
                 Timings &timings, const std::function<void(const std::string &)> &log)
    : ledger(parameters), operators(operators), equations(equations), timings(timings)
{
  const Space &space = operators.space();
  space.communicator().fail_together([&] {
    for (const TracerDefinition &definition : parameters.definitions) {
      tracers.push_back({definition, initial_tracer(definition, space.domain(), log), {}});
      if (!definition.source.empty())
        tracers.back().source.emplace(definition.source, definition.path("Source"), space);
    }
  });
}

Limiter Tracers::limiter_for(const State &state) const
{
  return {operators, Kind::pressure, equations.density(state.variables)};
}

void Tracers::start(State &state)
{
  for (Tracer &tracer : tracers) {
    BoundedField initial = project_with_bounds(operators.space(), Kind::pressure, tracer.initial);
    TracerLedger::require_moderate(initial.bounds, "Tracers/" + tracer.definition.name);
    if (tracer.source)
      TracerLedger::require_moderate(tracer.source->rate(0, 0).bounds, tracer.definition.path("Source"));
    state.tracers.push_back(std::move(initial.field));
    ledger.record(state.tracers.size() - 1, {initial.bounds, 0}, state.memory);
  }
  take_stock(state);
}

void Tracers::take_stock(State &state, std::optional<std::size_t> replaced) const
{
  const std::vector<double> masses = limiter_for(state).masses(list_of({&state.tracers}));
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    Bounds range = ledger.stock(t, state.memory).range;
    if (t == replaced) {
      const Nodal values = state.tracers[t].nodal();
      const auto greatest = [&](double sign) {
        return WorstNode(operators.space(), Kind::pressure,
                         tabulate(values.size(), [&](std::size_t i) { return sign * values[i]; }))
            .value;
      };
      range = {-greatest(-1), greatest(1)};
    }
    ledger.record(t, {range, std::clamp(masses[t] / masses.back(), range.lowest, range.highest)},
                  state.memory);
  }
}

Step Tracers::advance(Scheme &scheme, const State &state, double length)
{
  if (!ledger.is_forced())
    return scheme.advance(state, length);
  // Half of what the sources emit in the step goes before it, and half after it.
  State forced = state;
  force_half(forced, state.time, length);
  Step step = scheme.advance(forced, length);
  force_half(step.state, state.time, length);
  return step;
}

void Tracers::force_half(State &state, double start, double step)
{
  const double length = step / 2;
  const Timings::Scope scope(timings, "tracer sources");
  std::vector<const BoundedField *> rates;
  FieldList rate_fields;
  for (Tracer &tracer : tracers) {
    rates.push_back(tracer.source ? &tracer.source->rate(start, start + step) : nullptr);
    if (tracer.source)
      rate_fields.push_back(&rates.back()->field);
  }
  const std::vector<double> mass_rates = limiter_for(state).masses(rate_fields);

  auto mass_rate = mass_rates.begin();
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    const auto [kept, gain] = ledger.relaxation(t, length);
    const BoundedField *rate = rates[t];
    Field &field = state.tracers[t];
    if (rate != nullptr)
      field = combine(kept, field, gain, rate->field);
    else if (kept < 1)
      field = combine(kept, field, 0, field);
    const Bounds range = rate != nullptr ? rate->bounds : Bounds{0, 0};
    const double mean =
        rate != nullptr ? std::clamp(*mass_rate++ / mass_rates.back(), range.lowest, range.highest) : 0;
    ledger.relax(t, {kept, gain}, {range, mean}, state.memory);
  }
}

void Tracers::restore(State &state) const
{
  if (!ledger.restores_anything())
    return;
  const Timings::Scope scope(timings, "limiter");
  std::vector<Constraint> constraints;
  for (std::size_t t = 0; t < tracers.size(); ++t)
    constraints.push_back({&state.tracers[t], bounds(t, state), ledger.mean(t, state.memory)});
  limiter_for(state).enforce(constraints);
}

void Tracers::add_masses(const State &state, NamedValues &values) const
{
  if (tracers.empty())
    return;
  const std::vector<double> masses = limiter_for(state).masses(list_of({&state.tracers}));
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    if (!std::isfinite(masses[t]))
      require_finite(state.tracers[t], tracers[t].definition.name);
    values.emplace_back(tracers[t].definition.name + "_mass", masses[t]);
  }
}

void Tracers::add_products(const State &state, std::vector<Product> &products) const
{
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    const TracerDefinition &tracer = tracers[t].definition;
    products.push_back({tracer.name, tracer.units, "mixing ratio of " + tracer.name, "", state.tracers[t]});
  }
}

void Tracers::add_exact_values(const Place &origin, double time, std::vector<ExactValue> &values) const
{
  const Vector3 point = origin.up();
  for (std::size_t t = 0; t < tracers.size(); ++t)
    if (const Tracer &tracer = tracers[t]; !tracer.source) {
      const double value = tracer.initial(point) * ledger.relaxation(t, time).kept;
      values.push_back({tracer.definition.name, tracer.definition.name, value, value});
    }
}
} // namespace bora::internal
