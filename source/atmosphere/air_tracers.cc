#include "atmosphere/air_tracers.h"

#include <bora/base/errors.h>
#include <bora/physics/water.h>

#include "atmosphere/air_tracer_source.h"
#include "diagnostics/air_figures.h"
#include "driving/driven_problem.h"
#include "driving/parent_run.h"
#include "tracers/initial_tracer.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
bool every(std::size_t /*tracer*/)
{
  return true;
}

bool none(std::size_t /*tracer*/)
{
  return false;
}

AirTracers::Function from_formula(const Formula &formula, const Domain &domain)
{
  return [formula, in_degrees = domain.is_curved()](const Location &location, double z, double time) {
    return in_degrees ? formula({location.place.longitude / radians_per_degree,
                                 location.place.latitude / radians_per_degree, z, time})
                      : formula({location.x, location.y, z, time});
  };
}

AirTracers::Tracer define(const TracerDefinition &definition, const Columns &columns,
                          const AtmosphereProblem &problem, const AirField &field,
                          const std::function<void(const std::string &)> &log)
{
  const Domain &domain = columns.space().domain();
  const std::string &name = definition.name;
  AirTracers::Tracer tracer{definition,       {}, {}, false, field.water != FieldSpec::Water::none,
                            field.is_writable};
  if (!definition.source.empty())
    tracer.source =
        std::make_shared<AirTracerSource>(definition.source, definition.path("Source"), columns, problem);

  const bool has_map = !(definition.shape + definition.input.file + definition.input.variable).empty();
  const Location somewhere = domain.location(columns.space().chart(0).point({0, 0}));
  const double halfway = columns.vertical().lid() / 2;
  const auto *driven = dynamic_cast<const DrivenProblem *>(&problem);
  const bool is_inherited = driven != nullptr &&
                            dynamic_cast<const ParentRun *>(&driven->driver) != nullptr &&
                            driven->driver.tracer(name, somewhere, halfway, 0);
  if (!is_inherited && !has_map && !definition.formula.empty()) {
    const Formula formula(definition.formula, {domain.axis(0).name, domain.axis(1).name, "z", "t"},
                          definition.path("Formula"));
    tracer.initial = from_formula(formula, domain);
    tracer.has_time = formula.uses("t");
  } else if (is_inherited || (!has_map && problem.tracer(name, somewhere, halfway, 0))) {
    tracer.is_from_case = true;
    tracer.initial = [&problem, name](const Location &location, double z, double time) {
      return problem.tracer(name, location, z, time).value();
    };
  } else if (!has_map && tracer.is_reactive)
    tracer.initial = [&field](const Location &location, double z, double) {
      return field.initial ? field.initial(location, z) : 0.;
    };
  else // A shape or a file gives a map, which holds at all heights.
    tracer.initial = [map = initial_tracer(definition, domain, log)](
                         const Location &location, double, double) { return map(location.place.up()); };
  return tracer;
}
} // namespace

AirTracers::AirTracers(const TracerParameters &parameters, const Columns &columns,
                       const AtmosphereProblem &problem, const FieldTable &table,
                       const std::function<void(const std::string &)> &log)
    : columns(columns), table(table), ledger(parameters)
{
  columns.space().communicator().fail_together([&] {
    for (const TracerDefinition &definition : parameters.definitions)
      tracers.push_back(define(definition, columns, problem, table[definition.name], log));
  });
}

double AirTracers::density_factor(const Location &location, double z, double time) const
{
  std::array<double, 2> amounts{};
  for (const Tracer &tracer : tracers)
    if (tracer.is_water)
      amounts[tracer.definition.name == "vapour" ? 0 : 1] += tracer.initial(location, z, time);
  return water::density_factor(amounts[0], amounts[1]);
}

VolumeField AirTracers::sample(const Tracer &tracer, double time, const Columns::CellChoice &cells) const
{
  return columns.sample([&](const Location &location, double z) { return tracer.initial(location, z, time); },
                        cells);
}

void AirTracers::start(const Background &background, AirState &state) const
{
  for (const Tracer &tracer : tracers)
    state.tracers.push_back(sample(tracer));
  if (tracers.empty())
    return;
  take_stock(dry_density(background, state), every, every, state);
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    const auto [lowest, highest] = ledger.stock(t, state.memory).range;
    TracerLedger::require_moderate({lowest, highest}, "Tracers/" + tracers[t].definition.name);
    if (tracers[t].is_water && lowest < 0)
      throw InputError(text("The water in Tracers/", tracers[t].definition.name, " falls to ", lowest,
                            " at the start. Give a mixing ratio that is nowhere negative."));
  }
}

VolumeField AirTracers::dry_density(const Background &background, const AirState &state) const
{
  return columns.tabulate(
      [&](std::size_t c, int k, std::size_t i) { return dry_density(background, state, c, k, i); });
}

Bounds AirTracers::bounds(std::size_t t, const AirState &state) const
{
  Bounds range = ledger.bounds(t, state.memory);
  if (tracers[t].is_water)
    range.lowest = std::max(range.lowest, 0.);
  return range;
}

std::vector<double> AirTracers::masses(const VolumeField &density, const Choice &chosen,
                                       const AirState &state) const
{
  std::vector<ExactSum> own = columns.own_sums<1>(
      [&](std::size_t c, int k, std::size_t i) { return columns.thickness(c, k) * density[i]; });
  own.resize(1 + tracers.size());
  for (std::size_t t = 0; t < tracers.size(); ++t)
    if (chosen(t))
      own[1 + t] = columns.own_sums<1>([&, &field = state.tracers[t]](std::size_t c, int k, std::size_t i) {
        return columns.thickness(c, k) * density[i] * field[i];
      })[0];
  return sum_over_ranks(columns.space().communicator(), std::move(own));
}

void AirTracers::take_stock(const VolumeField &density, const Choice &chosen, const Choice &is_new,
                            AirState &state) const
{
  std::vector<double> largest(2 * tracers.size());
  for (std::size_t t = 0; t < tracers.size(); ++t)
    if (chosen(t)) {
      const Range range = own_range_at_nodes(state.tracers[t].fill_spare_lanes());
      const Bounds old =
          is_new(t) ? Bounds{range.lowest, range.highest} : ledger.stock(t, state.memory).range;
      largest[2 * t] = -std::min(old.lowest, range.lowest);
      largest[2 * t + 1] = std::max(old.highest, range.highest);
    }
  largest = columns.space().communicator().max(largest);
  const std::vector<double> all = masses(density, chosen, state);
  for (std::size_t t = 0; t < tracers.size(); ++t)
    if (chosen(t))
      ledger.record(t, {{-largest[2 * t], largest[2 * t + 1]}, all[1 + t] / all[0]}, state.memory);
}

void AirTracers::take_stock(const Background &background, AirState &state,
                            std::optional<std::size_t> replaced) const
{
  take_stock(
      dry_density(background, state), every, [&](std::size_t t) { return t == replaced; }, state);
}

void AirTracers::force_half(const Background &background, AirState &state, double start, double step) const
{
  const VolumeField density = dry_density(background, state);
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    if (!ledger.is_forced(t))
      continue;
    const auto [kept, gain] = ledger.relaxation(t, step / 2);
    state.tracers[t].add(kept - 1, state.tracers[t]);
    if (tracers[t].source)
      state.tracers[t].add(gain, tracers[t].source->rate(start, start + step));
    ledger.relax(t, {kept, 0}, {{0, 0}, 0}, state.memory);
  }
  take_stock(
      density, [&](std::size_t t) { return ledger.is_forced(t); }, none, state);
}

void AirTracers::follow_physics(const VolumeField &density, AirState &state) const
{
  take_stock(
      density, [&](std::size_t t) { return tracers[t].is_reactive; }, none, state);
}

void AirTracers::count_inflow(std::size_t t, double inflow, const Bounds &range, double mean,
                              AirState &state) const
{
  const Bounds old = ledger.stock(t, state.memory).range;
  ledger.record(t, {{std::min(old.lowest, range.lowest), std::max(old.highest, range.highest)}, mean},
                state.memory);
  state.memory["inflow of " + tracers[t].definition.name + "_mass"] += inflow;
  if (tracers[t].is_water)
    state.memory["water from the sides"] += inflow;
}

void AirTracers::restore(const Background &background, AirState &state) const
{
  if (!ledger.restores_anything() && !is_moist())
    return;
  std::vector<VolumeLimiter::Constraint> constraints;
  for (std::size_t t = 0; t < tracers.size(); ++t)
    constraints.push_back({&state.tracers[t], bounds(t, state), ledger.mean(t, state.memory)});
  const VolumeField density = dry_density(background, state);
  VolumeLimiter(columns, density).enforce(constraints);
  keep_dry_density(background, density, state);
}

void AirTracers::keep_dry_density(const Background &background, const VolumeField &density,
                                  AirState &state) const
{
  const AirVariables q(state.variables);
  for (std::size_t i = 0; is_moist() && i < density.size(); ++i) {
    const std::array<Pack, 2> amounts = water(state, i);
    q.theta[i] = density_of(background.exner[i] + q.exner[i], density[i] * (1. + amounts[0] + amounts[1])) -
                 background.theta[i];
  }
}

void AirTracers::add_masses(const VolumeField &density, const AirState &state, NamedValues &values) const
{
  if (tracers.empty())
    return;
  const std::vector<double> all = masses(density, every, state);
  double all_water = 0;
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    values.emplace_back(tracers[t].definition.name + "_mass", all[1 + t]);
    all_water += tracers[t].is_water ? values.back().second : 0;
  }
  const auto inflow = state.memory.find("water from the sides");
  if (is_moist())
    values.emplace_back("water", all_water + state.memory.at("water given to the ground") -
                                     (inflow != state.memory.end() ? inflow->second : 0));
}
} // namespace bora::internal
