#include "models/field_model.h"

#include "conservation/conservative_scheme.h"
#include "discretization/worst_node.h"
#include "time_stepping/semi_lagrangian.h"
#include "transport/split_rule_advection.h"

namespace bora::internal
{
FieldModel::FieldModel(const ModelSetup &setup)
    : SteppingModel(setup), transport(operators, configuration.transport, timings)
{
}

std::unique_ptr<Scheme> FieldModel::make_scheme()
{
  return std::make_unique<SemiLagrangian<Field>>(
      dynamic_cast<DynamicEquations &>(equations()), make_advection(), configuration.time,
      configuration.transport.wind == TransportParameters::WindInTime::frozen, timings);
}

std::unique_ptr<Advection<Field>> FieldModel::make_advection()
{
  return std::make_unique<SplitRuleAdvection>(operators, transport, timings);
}

void FieldModel::start()
{
  scheme = make_scheme();
  tracers = std::make_unique<Tracers>(configuration.tracers, operators, equations(), timings, log);
  // The explicit scheme is in flux form as it is.
  if (configuration.discretization.local_conservation &&
      configuration.time.method != TimeParameters::Method::explicit_runge_kutta)
    scheme = std::make_unique<ConservativeScheme>(std::move(scheme), equations(), *tracers, operators,
                                                  configuration.time, timings);
  state.variables = equations().initial_state();
  tracers->start(state);
  adaptivity.start(wanted_step());
  limit();
  check_initial_state();
  tracers->restore(state);
  remember_invariants();
}

void FieldModel::check(const State &candidate) const
{
  const std::vector<Variable> variables = equations().variables();
  for (std::size_t f = 0; f < variables.size(); ++f)
    require_finite(candidate.variables[f], variables[f].name);
  equations().check(candidate.variables);
}

double FieldModel::error_of(const Step &step) const
{
  std::vector<double> noise_floors;
  for (const Variable &variable : equations().variables())
    noise_floors.push_back(variable.noise_floor);
  return relative_error(step, noise_floors, [&](const Field &field) { return operators.rms(field); });
}

double FieldModel::finish_step()
{
  // Each of these may disturb what the next restores, but not the other way round.
  limit();
  const double correction = configuration.discretization.mass_fixer
                                ? equations().restore_mass(state.variables, state.memory.at("initial mass"))
                                : 0;
  tracers->restore(state);
  return correction;
}

NamedValues FieldModel::invariants() const
{
  NamedValues means = equations().invariants(state.variables);
  tracers->add_masses(state, means);
  return means;
}

CourantRates FieldModel::courant_rates() const
{
  return largest_courant_rates(operators, nodal_velocity(state.variables),
                               equations().wave_speed(state.variables));
}

int FieldModel::n_fields(Kind kind) const
{
  const FieldList fields = list_of({&state.variables, &state.tracers});
  return static_cast<int>(std::count_if(fields.begin(), fields.end(),
                                        [kind](const Field *field) { return field->kind() == kind; }));
}

std::vector<ErrorNorms> FieldModel::errors() const
{
  return measure_errors(changing_products(), [&](const Vector3 &point) { return exact_values(point); });
}

std::vector<WatchedField> FieldModel::watched_fields() const
{
  std::vector<WatchedField> watched;
  auto field = state.variables.begin();
  for (const Variable &variable : equations().variables()) {
    if (field->role() != Role::second_component)
      watched.push_back({{}, variable.noise_floor});
    watched.back().parts.push_back(*field++);
  }
  // A tracer has no natural scale: its floor lies above its round-off, and above 0 for one that is all zero.
  for (const Field &tracer : state.tracers)
    watched.push_back({{tracer}, 1e-9 * operators.rms(tracer) + 1e-150});
  return watched;
}

std::vector<std::array<Field, 2>> FieldModel::steering_winds() const
{
  const auto [u, v] = velocity_of(state.variables);
  return {std::array<Field, 2>{*u, *v}};
}

CellData FieldModel::take_apart(const std::vector<int> &degrees) const
{
  return to_cell_data(state.all_fields(), degrees);
}

void FieldModel::put_together(const CellData &cells)
{
  equations().reinit();
  from_cell_data(cells, state.all_fields_to_change());
}

void FieldModel::add_ground(double factor)
{
  for (Fields *time_level : {&state.variables, &state.history})
    if (!time_level->empty())
      equations().add_ground(factor, *time_level);
}
} // namespace bora::internal
