#include "models/atmosphere_model.h"

#include "adaptivity/volume_cell_data.h"
#include "atmosphere/air_checks.h"
#include "atmosphere/air_conservation.h"
#include "atmosphere/air_diagnostics.h"
#include "atmosphere/initial_state.h"
#include "diagnostics/air_figures.h"

#include <iomanip>
#include <numeric>

namespace bora::internal
{
namespace
{
/// In the memory of every run whose checkpoints hold the latest step's rain, if it is moist. Older ones lack
/// it.
constexpr const char *has_recent_rain = "stores the recent rain";

/// Puts back all of a state that processes change in place, when it goes out of scope.
class Trial
{
public:
  explicit Trial(AirState &state)
      : state(state), variables(state.variables), tracers(state.tracers), stored(state.stored),
        memory(state.memory)
  {
  }
  Trial(const Trial &) = delete;
  Trial &operator=(const Trial &) = delete;
  ~Trial()
  {
    state.variables.swap(variables);
    state.tracers.swap(tracers);
    state.stored.swap(stored);
    state.memory.swap(memory);
  }

private:
  AirState &state;
  VolumeFields variables;
  VolumeFields tracers;
  VolumeFields stored;
  Memory memory;
};

std::optional<DrivenProblem> driven_by(const RecordedDriver *driver, const Configuration &configuration)
{
  if (driver == nullptr)
    return {};
  return DrivenProblem(configuration.problem<AtmosphereProblem>(), *driver, configuration.mesh.domain(),
                       configuration.least_zone_width(0));
}
} // namespace

AtmosphereModel::AtmosphereModel(const ModelSetup &setup, const AtmosphereSettings &settings,
                                 const std::optional<Lattice> &lattice, const RecordedDriver *recorded)
    : SteppingModel(setup), settings(settings), driven(driven_by(recorded, configuration)),
      problem(driven ? *driven : configuration.problem<AtmosphereProblem>()),
      table(settings.fields(configuration)),
      columns(operators, settings.dynamics.vertical,
              [this](const Location &location) { return problem.orography(location); }),
      tracers(configuration.tracers, columns, problem, table, log),
      background(columns, settings.dynamics, configuration.planet, problem,
                 [this](const Location &location, double z, double time) {
                   return tracers.density_factor(location, z, time);
                 }),
      sites(space, settings.physics.acting().empty() ? nullptr : &problem), setting(make_setting())
{
  if (mesh.domain().has_open_sides()) {
    formulas.emplace(problem, std::any_of(tracers.list().begin(), tracers.list().end(),
                                          [](const auto &tracer) { return tracer.has_time; }));
    sides.emplace(recorded != nullptr ? static_cast<const Driver &>(*recorded) : *formulas, background,
                  tracers, configuration.least_zone_width(settings.dynamics.vertical.lid));
    if (configuration.boundary.nudging_time > 0 && !problem.prescribes_wind())
      nudging.emplace(configuration.boundary, columns);
  }
  if (problem.prescribes_wind())
    transport.emplace(columns, configuration.transport, lattice, timings);
  else
    core = DynamicalCore::make({background, tracers, configuration.time, configuration.transport,
                                configuration.solver, settings.physics.turbulence(),
                                configuration.plugins.forcings_as<AtmosphereForcing>(), lattice,
                                configuration.discretization.local_conservation, timings,
                                sides ? &*sides : nullptr, setting, settings.physics.condensing()},
                               configuration.discretization.precision);
  if (!settings.physics.acting().empty())
    physics.emplace(settings.physics, setting, background, tracers, timings);
  if (settings.frame.moves())
    frame.emplace(settings.frame, columns);
  if (has_polar_rows(configuration.mesh))
    polar_filter.emplace(columns);
}

void AtmosphereModel::start()
{
  state.variables = initial_state(background);
  state.stored = initial_stored_fields(table, columns, &problem);
  state.memory["water given to the ground"] = 0;
  state.memory[has_recent_rain] = 1;
  check_initial_state();
  tracers.start(background, state);
  state.memory["mass of the input"] = invariants().front().second;
  if (frame)
    frame->start(state);
  if (sides)
    sides->start(state, wanted_step());
  adaptivity.start(wanted_step());
  if (unknowns().second < 1) { // Over mountains, only columns that were made at their degree are in balance.
    state.variables = initial_state(background);
    state.stored = initial_stored_fields(table, columns, &problem);
  }
  if (core)
    guard.emplace(configuration.guards, greatest_measures(background, state.variables));
  check_initial_state();
  tracers.restore(background, state);
  if (physics)
    physics->start(state);
  for (VolumeField &field : state.stored)
    field.fill_spare_lanes();
  present_air.reset();
  remember_invariants();
}

BasicStep<VolumeField> AtmosphereModel::try_step(double length)
{
  step_start = state.time;
  step_length = length;
  std::optional<VolumeField> old_density;
  const bool is_in_flux_form = core && configuration.discretization.local_conservation;
  if (is_in_flux_form || (sides && !state.tracers.empty()))
    old_density = tracers.dry_density(background, state);
  std::optional<Trial> trial;
  if (tracers.has_sources() || physics || settings.physics.turbulence() != nullptr ||
      settings.dynamics.diffusivity > 0 || sides)
    trial.emplace(state);
  // Half of the sources go before the step, and half after it.
  if (tracers.has_sources()) {
    const Timings::Scope scope(timings, "tracer sources");
    tracers.force_half(background, state, step_start, length);
  }

  VolumeFields increments = physics ? physics->begin_step(state, length) : VolumeFields();
  if (sides)
    begin_at_sides(old_density ? std::move(*old_density) : VolumeField(), length, increments);
  BasicStep<VolumeField> step = core ? core->advance(state, std::move(increments), length)
                                     : PrescribedFlow(background, *transport, timings).advance(state, length);
  if (const VolumeFields foreseen = std::exchange(step.state.stored, state.stored); !foreseen.empty())
    physics->take_back(foreseen[0], step.state);
  if (sides) {
    const Timings::Scope scope(timings, "open sides");
    sides->finish_step(step.state, length);
  }
  if (!core)
    return step;
  filter_poles(step.state.variables);
  filter_poles(step.state.history);
  if (is_in_flux_form) {
    const Timings::Scope scope(timings, "local conservation");
    conserve_locally(background, tracers, configuration.time, *old_density, state, step.state, length);
  }
  return step;
}

void AtmosphereModel::begin_at_sides(const VolumeField &density, double length, VolumeFields &increments)
try {
  const Timings::Scope scope(timings, "open sides");
  sides->begin_step(state, density, length);
  if (nudging)
    nudging->add_increments(state, sides->driver(), length, increments);
} catch (const InputError &error) {
  // Results have been written by now, and the run can go on from its checkpoint.
  throw std::runtime_error(text(error.what(), " Then continue the run with --resume."));
}

void AtmosphereModel::filter_poles(VolumeFields &variables) const
{
  if (!polar_filter)
    return;
  const AirVariables q(variables);
  for (VolumeField *scalar : {&q.exner, &q.w, &q.theta})
    polar_filter->apply(*scalar);
  polar_filter->apply(q.u, q.v);
}

void AtmosphereModel::check(const AirState &candidate) const
{
  check_air(background, table, candidate, guard);
}

double AtmosphereModel::error_of(const BasicStep<VolumeField> &step) const
{
  std::vector<double> noise_floors;
  for (const StateVariable &variable : state_variables)
    noise_floors.push_back(variable.noise_floor);
  // w counts as a part of the wind: on the globe it is a small remainder, whose own error says little.
  noise_floors[&AirVariables(step.error).w - step.error.data()] +=
      std::hypot(root_mean_square(columns, AirVariables(step.state.variables).u),
                 root_mean_square(columns, AirVariables(step.state.variables).v));
  return relative_error(step, noise_floors,
                        [&](const VolumeField &field) { return root_mean_square(columns, field); });
}

double AtmosphereModel::finish_step()
{
  const double correction = configuration.discretization.mass_fixer && !sides ? restore_mass() : 0;
  if (!state.tracers.empty()) {
    const Timings::Scope scope(timings, "limiter");
    tracers.restore(background, state);
  }
  if (physics)
    physics->end_step(state, step_length);
  if (tracers.has_sources()) {
    const Timings::Scope scope(timings, "tracer sources");
    tracers.force_half(background, state, step_start, step_length);
  }
  // Extremes are taken over whole packs.
  for (VolumeField *field : state.all_fields_to_change())
    field->fill_spare_lanes();
  if (frame)
    frame->advance(state, step_length);
  if (const AirField *swath = table.find_own("updraught_helicity_swath")) {
    const VolumeField now = AirFields(setting, state)["updraught_helicity"];
    VolumeField &greatest = state.stored[swath->index];
    greatest = tabulate_like(now, [&](std::size_t i) { return max(greatest[i], now[i]); });
  }
  present_air.reset();
  return correction;
}

double AtmosphereModel::restore_mass()
{
  // A uniform shift of π' exerts no force. The mass is a series in it, of which three terms give round-off.
  constexpr double power = 1 / r_over_cv;
  constexpr double small_deficit = 1e-5;
  const double wanted = state.memory.at("initial mass");
  VolumeField &exner = AirVariables(state.variables).exner;
  double deficit = 0;
  for (int round = 0; round < 4; ++round) {
    const std::vector<double> terms = columns.sums<3>([&](std::size_t c, int k, std::size_t i) {
      const Pack mass = columns.thickness(c, k) * tracers.dry_density(background, state, c, k, i);
      const Pack inverse = 1. / (background.exner.column(background.like(c))[k] + exner[i]);
      return std::array{mass, power * mass * inverse, power * (power - 1) / 2 * mass * inverse * inverse};
    });
    const double missing = wanted - terms[0];
    const double shift = missing / (terms[1] + terms[2] * missing / terms[1]);
    for (std::size_t i = 0; i < exner.size(); ++i)
      exner[i] += shift;
    deficit = round == 0 ? missing : deficit;
    if (std::abs(missing) < small_deficit * wanted)
      break;
  }
  return deficit / wanted;
}

NamedValues AtmosphereModel::invariants() const
{
  return air_invariants(background, tracers, state);
}

NamedValues AtmosphereModel::own_statistics() const
{
  NamedValues figures = air_figures(operators, air());
  for (std::size_t t = 0; sides && t < tracers.list().size(); ++t) {
    const std::string &name = tracers.list()[t].definition.name;
    const auto inflow = state.memory.find("inflow of " + name + "_mass");
    figures.emplace_back(name + "_inflow", inflow != state.memory.end() ? inflow->second : 0);
  }
  if (frame)
    MovingFrame::add_figures(state, figures);
  return figures;
}

CourantRates AtmosphereModel::courant_rates() const
{
  return internal::courant_rates(background, state).horizontal;
}

int AtmosphereModel::n_fields(Kind kind) const
{
  return kind == Kind::pressure ? n_levels() * static_cast<int>(state.variables.size() + state.tracers.size())
                                : 0;
}

std::vector<ErrorNorms> AtmosphereModel::errors() const
{
  return air_errors(background, tracers, state);
}

void AtmosphereModel::describe() const
{
  const VerticalGrid &grid = columns.vertical();
  const CourantRates rates = internal::courant_rates(background, state).vertical;
  log(text(grid.n_levels(), " levels in ", grid.n_layers(), " layers to ", grid.lid(), " m, the lowest at ",
           std::setprecision(3), grid.zeta.front(), " m; vertical Courant numbers ",
           rates.wind * wanted_step(), " (wind) and ", std::llround(rates.waves * wanted_step()),
           " (sound)"));
  if (sides)
    log(text("The air relaxes to the driver's within ", std::llround(sides->zone().width()),
             " m of the open sides"));
  log(text("About ", std::llround(configuration.model().memory_need(configuration) / 1e6),
           " MB of memory for the fields, on all ranks together"));
}

std::string AtmosphereModel::remedy(const std::string &cause) const
{
  std::string advice;
  for (const char *path : {"Physics/Schemes", "Forcing/Names"})
    if (cause.find("temperature") != std::string::npos && !configuration.parameters.value(path).empty())
      advice += text("Look for heating or cooling that nothing opposes in ",
                     configuration.parameters.describe(path), ". ");
  if (core && settings.physics.turbulence() == nullptr)
    advice += "Where waves break or the air overturns, add turbulence to Physics/Schemes. ";
  return advice;
}

std::vector<WatchedField> AtmosphereModel::watched_fields() const
{
  // Each level counts by its share of the air's mass.
  const VerticalGrid &grid = columns.vertical();
  std::vector<double> masses;
  for (int k = 0; k < n_levels(); ++k)
    masses.push_back(grid.weights[k] * background.profile.density(grid.zeta[k]));
  const double total = std::accumulate(masses.begin(), masses.end(), 0.);
  const auto watch = [&](std::initializer_list<const VolumeField *> fields, double noise_floor) {
    WatchedField watched{{}, noise_floor};
    for (const VolumeField *field : fields)
      for (int k = 0; k < n_levels(); ++k) {
        Field &level = watched.parts.emplace_back(field->level(k));
        level.add(std::sqrt(masses[k] / total) - 1, level);
      }
    return watched;
  };

  const AirVariables q(state.variables);
  const AirVariables about(state_variables);
  std::vector<WatchedField> watched;
  if (core) {
    watched.push_back(watch({&q.exner}, about.exner.noise_floor));
    watched.push_back(watch({&q.u, &q.v, &q.w}, about.u.noise_floor));
    watched.push_back(watch({&q.theta}, about.theta.noise_floor));
  }
  for (const VolumeField &tracer : state.tracers)
    watched.push_back(watch({&tracer}, 1e-9 * root_mean_square(columns, tracer) + 1e-150));
  return watched;
}

std::vector<std::array<Field, 2>> AtmosphereModel::steering_winds() const
{
  const AirVariables q(state.variables);
  std::vector<std::array<Field, 2>> winds;
  for (int size = columns.vertical().layer_size, k = size / 2; k < n_levels(); k += size)
    winds.push_back({q.u.level(k), q.v.level(k)});
  return winds;
}

CellData AtmosphereModel::take_apart(const std::vector<int> &degrees) const
{
  std::map<const VolumeField *, TransferRule> rules;
  for (const AirField *field : table.in(AirField::Storage::stored))
    rules[&state.stored[field->index]] = {field->bounds, field->is_category};
  return to_cell_data(state.all_fields(), degrees, rules);
}

void AtmosphereModel::put_together(const CellData &cells)
{
  present_air.reset();
  undisturbed.clear();
  columns.reinit();
  background.reinit();
  if (sides)
    sides->reinit(state);
  if (nudging)
    nudging.emplace(configuration.boundary, columns);
  if (core)
    core->reinit();
  else
    transport->reinit();
  sites.reinit();
  if (polar_filter)
    polar_filter.emplace(columns);
  std::vector<VolumeField *> fields = state.all_fields_to_change();
  if (std::exchange(state.memory[has_recent_rain], 1) == 0)
    for (const char *name : {"rain_rate", "pending_precipitation", "pending_warming"})
      if (const AirField *field = table.find_own(name)) {
        VolumeField &lacking = state.stored[field->index] =
            VolumeField(space, table.size_of(*field, n_levels())).fill(0);
        fields.erase(std::find(fields.begin(), fields.end(), &lacking));
      }
  from_cell_data(cells, fields);
}

void AtmosphereModel::after_change()
{
  for (VolumeFields *time_level : {&state.variables, &state.history})
    if (core && !time_level->empty())
      constrain_wind(background, *time_level);
}
} // namespace bora::internal
