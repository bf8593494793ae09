#include "tracers/tracers.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"
#include "tracers/initial_tracer.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Larger values would overflow in the squares that norms take.
constexpr double largest_value = 1e100;

void require_moderate(const Bounds &bounds, const std::string &subject)
{
  if (!(std::max(-bounds.lowest, bounds.highest) <= largest_value))
    throw InputError(text(subject, " has values beyond ±", largest_value, ". Choose larger units."));
}
} // namespace

Tracers::Tracers(const TracerParameters &parameters, const Operators &operators, const Equations &equations,
                 Timings &timings, const std::function<void(const std::string &)> &log)
    : keeps_bounds(parameters.limiter), keeps_mass(parameters.mass_fixer), operators(operators),
      equations(equations), timings(timings)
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
    require_moderate(initial.bounds, "Tracers/" + tracer.definition.name);
    if (tracer.source)
      require_moderate(tracer.source->rate(0, 0).bounds, tracer.definition.path("Source"));
    state.tracers.push_back(std::move(initial.field));
    state.memory[tracer.key("lowest")] = initial.bounds.lowest;
    state.memory[tracer.key("highest")] = initial.bounds.highest;
  }
  const std::vector<double> masses = limiter_for(state).masses(list_of({&state.tracers}));
  for (std::size_t t = 0; t < tracers.size(); ++t)
    state.memory[tracers[t].key("mean")] =
        std::clamp(masses[t] / masses.back(), state.memory[tracers[t].key("lowest")],
                   state.memory[tracers[t].key("highest")]);
}

Step Tracers::advance(Scheme &scheme, const State &state, double length)
{
  if (std::none_of(tracers.begin(), tracers.end(),
                   [](const Tracer &tracer) { return tracer.source || tracer.definition.decay_time > 0; }))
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
    const double exponent = tracers[t].decay_exponent(length);
    const double kept = std::exp(exponent);
    const double gain = exponent < 0 ? length * std::expm1(exponent) / exponent : length;
    const auto move = [&](const char *number, double rate) {
      double &value = state.memory.at(tracers[t].key(number));
      value = kept * value + gain * rate;
    };
    const BoundedField *rate = rates[t];
    Field &field = state.tracers[t];
    if (rate != nullptr)
      field = combine(kept, field, gain, rate->field);
    else if (kept < 1)
      field = combine(kept, field, 0, field);
    const Bounds range = rate != nullptr ? rate->bounds : Bounds{0, 0};
    move("lowest", range.lowest);
    move("highest", range.highest);
    move("mean",
         rate != nullptr ? std::clamp(*mass_rate++ / mass_rates.back(), range.lowest, range.highest) : 0);
  }
}

Bounds Tracers::bounds(std::size_t t, const State &state) const
{
  const auto recall = [&](const char *number) { return state.memory.at(tracers[t].key(number)); };
  return keeps_bounds ? Bounds{recall("lowest"), recall("highest")} : Bounds{};
}

void Tracers::restore(State &state) const
{
  if (tracers.empty() || (!keeps_bounds && !keeps_mass))
    return;
  const Timings::Scope scope(timings, "limiter");
  std::vector<Constraint> constraints;
  for (std::size_t t = 0; t < tracers.size(); ++t)
    constraints.push_back(
        {&state.tracers[t], bounds(t, state),
         keeps_mass ? std::optional(state.memory.at(tracers[t].key("mean"))) : std::nullopt});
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
  for (const Tracer &tracer : tracers)
    if (!tracer.source) {
      const double value = tracer.initial(point) * std::exp(tracer.decay_exponent(time));
      values.push_back({tracer.definition.name, tracer.definition.name, value, value});
    }
}
} // namespace bora::internal
