#include "atmosphere/air_tracers.h"

#include <bora/base/errors.h>
#include <bora/physics/water.h>

#include "atmosphere/air_tracer_source.h"
#include "physics/physics_parameters.h"
#include "tracers/initial_tracer.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Larger values would overflow in the squares that norms take.
constexpr double largest_value = 1e100;

AirTracers::Function from_formula(const std::string &expression, const Domain &domain,
                                  const std::string &parameter)
{
  const Formula formula(expression, {domain.axis(0).name, domain.axis(1).name, "z", "t"}, parameter);
  return [formula, in_degrees = domain.is_curved()](const Location &location, double z, double time) {
    return in_degrees ? formula({location.place.longitude / radians_per_degree,
                                 location.place.latitude / radians_per_degree, z, time})
                      : formula({location.x, location.y, z, time});
  };
}

AirTracers::Tracer define(const TracerDefinition &definition, const Columns &columns,
                          const AtmosphereProblem &problem, bool is_reactive,
                          const std::function<void(const std::string &)> &log)
{
  const Domain &domain = columns.space().domain();
  const std::string &name = definition.name;
  AirTracers::Tracer tracer{definition, {}, {}, false, false, is_reactive};
  if (!definition.source.empty())
    tracer.source =
        std::make_shared<AirTracerSource>(definition.source, definition.path("Source"), columns, problem);

  const bool has_map = !(definition.shape + definition.input.file + definition.input.variable).empty();
  const Location somewhere = domain.location(columns.space().chart(0).point({0, 0}));
  if (!has_map && !definition.formula.empty())
    tracer.initial = from_formula(definition.formula, domain, definition.path("Formula"));
  else if (!has_map && problem.tracer(name, somewhere, columns.vertical().lid() / 2, 0)) {
    tracer.is_from_case = true;
    tracer.initial = [&problem, name](const Location &location, double z, double time) {
      return problem.tracer(name, location, z, time).value();
    };
  } else if (!has_map && is_reactive)
    tracer.initial = [](const Location &, double, double) { return 0.; };
  else // A shape or a file gives a map, which holds at all heights.
    tracer.initial = [map = initial_tracer(definition, domain, log)](
                         const Location &location, double, double) { return map(location.place.up()); };
  return tracer;
}
} // namespace

AirTracers::AirTracers(const TracerParameters &parameters, const Columns &columns,
                       const AtmosphereProblem &problem, const std::vector<std::string> &reactive,
                       bool is_moist, const std::function<void(const std::string &)> &log)
    : columns(columns), keeps_bounds(parameters.limiter), keeps_mass(parameters.mass_fixer)
{
  columns.space().communicator().fail_together([&] {
    for (const TracerDefinition &definition : parameters.definitions) {
      const bool is_water = is_moist && is_water_name(definition.name);
      if (is_water)
        waters.push_back(tracers.size());
      if (is_water && definition.name == "vapour")
        vapour = tracers.size();
      const bool is_used = std::count(reactive.begin(), reactive.end(), definition.name) > 0;
      tracers.push_back(define(definition, columns, problem, is_water || is_used, log));
      tracers.back().is_water = is_water;
    }
  });
}

double AirTracers::initial_density_factor(const Location &location, double z) const
{
  std::array<double, 2> amounts{};
  for (const std::size_t t : waters)
    amounts[t == vapour ? 0 : 1] += tracers[t].initial(location, z, 0);
  return waters.empty() ? 1 : water::density_factor(amounts[0], amounts[1]);
}

VolumeField AirTracers::sample(const Tracer &tracer, double time) const
{
  return columns.sample(
      [&](const Location &location, double z) { return tracer.initial(location, z, time); });
}

void AirTracers::start(const Background &background, AirState &state) const
{
  for (const Tracer &tracer : tracers)
    state.tracers.push_back(sample(tracer));
  if (tracers.empty())
    return;
  const VolumeLimiter limiter(columns, dry_density(background, state));
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    double &lowest = state.memory[tracers[t].key("lowest")] = Bounds().highest;
    double &highest = state.memory[tracers[t].key("highest")] = Bounds().lowest;
    take_stock(limiter, t, state);
    if (!(std::max(-lowest, highest) <= largest_value))
      throw InputError(text("Tracers/", tracers[t].definition.name, " has values beyond ±", largest_value,
                            ". Choose larger units."));
    if (tracers[t].is_water && lowest < 0)
      throw InputError(text("The water in Tracers/", tracers[t].definition.name, " falls to ", lowest,
                            " at the start. Give a mixing ratio that is nowhere negative."));
  }
}

std::array<Pack, 2> AirTracers::water(const AirState &state, std::size_t i) const
{
  std::array<Pack, 2> amounts{0., 0.};
  for (const std::size_t t : waters)
    amounts[t == vapour ? 0 : 1] += state.tracers[t][i];
  return amounts;
}

VolumeField AirTracers::dry_density(const Background &background, const AirState &state) const
{
  const AirVariables q(state.variables);
  return tabulate_like(q.theta, [&](std::size_t i) {
    const std::array<Pack, 2> amounts = water(state, i);
    return density_of(background.exner[i] + q.exner[i],
                      (background.theta[i] + q.theta[i]) * (1. + amounts[0] + amounts[1]));
  });
}

Bounds AirTracers::bounds(const Tracer &tracer, const AirState &state) const
{
  if (tracer.is_water)
    return {0};
  return keeps_bounds ? Bounds{state.memory.at(tracer.key("lowest")), state.memory.at(tracer.key("highest"))}
                      : Bounds{};
}

void AirTracers::take_stock(const VolumeLimiter &limiter, std::size_t t, AirState &state) const
{
  const VolumeField &field = state.tracers[t].fill_spare_lanes();
  double &lowest = state.memory.at(tracers[t].key("lowest"));
  double &highest = state.memory.at(tracers[t].key("highest"));
  Pack below(-lowest);
  Pack above(highest);
  for (std::size_t i = 0; i < field.size(); ++i) {
    below = max(below, -field[i]);
    above = max(above, field[i]);
  }
  const std::vector<double> extremes =
      columns.space().communicator().max({largest_lane(below), largest_lane(above)});
  lowest = -extremes[0];
  highest = extremes[1];
  state.memory[tracers[t].key("mean")] = limiter.mass(field) / limiter.air_mass();
}

bool AirTracers::has_sources() const
{
  return std::any_of(tracers.begin(), tracers.end(),
                     [](const Tracer &tracer) { return tracer.source || tracer.definition.decay_time > 0; });
}

void AirTracers::force_half(const Background &background, AirState &state, double start, double step) const
{
  const double length = step / 2;
  const VolumeLimiter limiter(columns, dry_density(background, state));
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    const Tracer &tracer = tracers[t];
    const double exponent = tracer.definition.decay_time > 0 ? -length / tracer.definition.decay_time : 0;
    if (!tracer.source && exponent == 0)
      continue;
    const double kept = std::exp(exponent);
    state.tracers[t].add(kept - 1, state.tracers[t]);
    if (tracer.source)
      state.tracers[t].add(exponent < 0 ? length * std::expm1(exponent) / exponent : length,
                           tracer.source->rate(start, start + step));
    for (const char *bound : {"lowest", "highest"})
      state.memory.at(tracer.key(bound)) *= kept;
    take_stock(limiter, t, state);
  }
}

void AirTracers::follow_physics(const VolumeField &density, AirState &state) const
{
  const VolumeLimiter limiter(columns, density);
  for (std::size_t t = 0; t < tracers.size(); ++t)
    if (tracers[t].is_reactive)
      take_stock(limiter, t, state);
}

void AirTracers::restore(const Background &background, AirState &state) const
{
  if (tracers.empty() || (!keeps_bounds && !keeps_mass && waters.empty()))
    return;
  std::vector<VolumeLimiter::Constraint> constraints;
  for (std::size_t t = 0; t < tracers.size(); ++t)
    constraints.push_back(
        {&state.tracers[t], bounds(tracers[t], state),
         keeps_mass ? std::optional(state.memory.at(tracers[t].key("mean"))) : std::nullopt});
  const VolumeField density = dry_density(background, state);
  VolumeLimiter(columns, density).enforce(constraints);
  keep_dry_density(background, density, state);
}

void AirTracers::keep_dry_density(const Background &background, const VolumeField &density,
                                  AirState &state) const
{
  const AirVariables q(state.variables);
  for (std::size_t i = 0; !waters.empty() && i < density.size(); ++i) {
    const std::array<Pack, 2> amounts = water(state, i);
    q.theta[i] = density_of(background.exner[i] + q.exner[i], density[i] * (1. + amounts[0] + amounts[1])) -
                 background.theta[i];
  }
}

void AirTracers::add_masses(const VolumeField &density, const AirState &state, NamedValues &values) const
{
  if (tracers.empty())
    return;
  const VolumeLimiter limiter(columns, density);
  double all_water = 0;
  for (std::size_t t = 0; t < tracers.size(); ++t) {
    values.emplace_back(tracers[t].definition.name + "_mass", limiter.mass(state.tracers[t]));
    all_water += tracers[t].is_water ? values.back().second : 0;
  }
  if (!waters.empty())
    values.emplace_back("water", all_water + state.memory.at("water given to the ground"));
}
} // namespace bora::internal
