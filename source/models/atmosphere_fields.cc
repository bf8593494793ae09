// The parts of AtmosphereModel that know its fields by name.
#include "atmosphere/air_editing.h"
#include "atmosphere/initial_state.h"
#include "dates_and_units/date_text.h"
#include "diagnostics/air_figures.h"
#include "models/atmosphere_model.h"
#include "output/air_products.h"
#include "output/summary.h"
#include "text/spelling.h"

namespace bora::internal
{
FieldTable AtmosphereSettings::fields(const Configuration &configuration) const
{
  FieldTable::Run run;
  run.on_sphere = configuration.mesh.domain().is_curved();
  run.has_open_sides = configuration.mesh.domain().has_open_sides();
  run.has_dynamics = !configuration.problem<AtmosphereProblem>().prescribes_wind();
  for (const TracerDefinition &tracer : configuration.tracers.definitions)
    run.tracers.emplace_back(tracer.name, tracer.units);
  run.is_own_reference = configuration.problem<AtmosphereProblem>().is_own_reference();
  physics.describe(run);
  run.keeps_helicity_swath = physics.keeps_helicity_swath && !frame.moves();
  return FieldTable(run);
}

AirSetting AtmosphereModel::make_setting() const
{
  const std::optional<DateChoice> start = parse_date(configuration.start_date());
  return {table,
          columns,
          sites,
          background.exner,
          background.theta,
          configuration.planet.gravity,
          start ? real_date(start->date) : Date(),
          table.is_moist() && settings.physics.heat_capacities == PhysicsParameters::HeatCapacities::moist,
          [this](const VolumeFields &variables) { return background.divergence(variables); },
          [this](const AirState &of, std::size_t t) {
            const Bounds bounds = tracers.bounds(t, of);
            return Range{bounds.lowest, bounds.highest};
          },
          [this]() -> const VolumeField & { return sides.value().zone().rates(); },
          [this]() -> const VolumeFields & { return undisturbed_air(); },
          settings.frame.moves()};
}

const VolumeFields &AtmosphereModel::undisturbed_air() const
{
  if (!undisturbed.empty())
    return undisturbed;
  const VolumeField factor = undisturbed_water.get(space, [&](const Columns::CellChoice &cells) {
    return VolumeFields{columns.sample(
        [&](const Location &location, double z) { return tracers.density_factor(location, z, 0); }, cells)};
  })[0];
  const VolumeFields variables = balanced(background, background.undisturbed);
  const AirVariables q(variables);
  return undisturbed = {q.exner, tabulate_like(factor, [&](std::size_t i) {
                          return (background.theta[i] + q.theta[i]) / factor[i];
                        })};
}

NestingHead AtmosphereModel::nesting_head() const
{
  NestingHead head;
  head.case_name = configuration.case_name;
  head.start_date = configuration.start_date();
  head.planet = configuration.planet;
  head.vertical = settings.dynamics.vertical;
  head.reference = background.profile;
  head.region = mesh.domain().part_of_sphere();
  return head;
}

const AirFields &AtmosphereModel::air() const
{
  return present_air ? *present_air : present_air.emplace(setting, state);
}

std::vector<Product> AtmosphereModel::products(int level) const
{
  return air_products(air(), level);
}

void AtmosphereModel::prepare_output()
{
  results.emplace(*this, settings.output, nesting_head(), [this]() -> const AirFields & { return air(); });
}

void AtmosphereModel::write_present_fields(const std::filesystem::path &folder)
{
  AirResults apart(*this, settings.output, nesting_head(), [this]() -> const AirFields & { return air(); });
  write_once(*apart.make_writer(folder, std::nullopt));
}

void AtmosphereModel::summarize(Summary &summary) const
{
  for (const AirField &field : table.all())
    if (field.storage == AirField::Storage::tracers ||
        (field.storage == AirField::Storage::stored && physics)) {
      const Range range = range_at_nodes(air()[field.name]);
      summary.set({"ranges", field.name, "least"}, range.lowest);
      summary.set({"ranges", field.name, "greatest"}, range.highest);
    }
}

std::string AtmosphereModel::stored_fields() const
{
  std::vector<std::string> names;
  for (const AirField *field : table.in(AirField::Storage::stored))
    if (field->is_of_scheme)
      names.push_back(text(field->name, " (", table.size_of(*field, n_levels()), ')'));
  for (const std::string &scheme : settings.physics.schemes.own_names())
    names.push_back(text("the scheme ", scheme, " in Python"));
  return joined(names, ", ");
}

NodalField AtmosphereModel::values(const std::string &name) const
{
  NodalField result{
      Kind::pressure, table[name].role(), {}, table[name].sampling == AirField::Sampling::logarithmic};
  const VolumeField &field = air()[name];
  for (int k = 0; k < field.n_levels(); ++k)
    result.levels.push_back(field.nodal(k));
  return result;
}

void AtmosphereModel::set_values(const std::map<std::string, NodalField> &changes)
{
  present_air.reset();
  std::optional<std::size_t> tracer;
  bool moves_wind = false;
  const auto change = [&] {
    for (const auto &[name, given] : changes) {
      const AirField &field = table[name];
      if (!core && field.life == Life::carried && field.storage != AirField::Storage::tracers)
        throw std::invalid_argument("The air of this case is prescribed. Only its tracers can be set.");
      VolumeField whole(space, static_cast<int>(given.levels.size()), given.role);
      for (int k = 0; k < whole.n_levels(); ++k)
        whole.set_level(k, given.levels[k]);
      replace_field(setting, name, std::move(whole.fill_spare_lanes()), state);
      tracer = field.storage == AirField::Storage::tracers ? field.index : tracer;
      moves_wind = moves_wind || name == "w" || given.role != Role::scalar;
    }
    if (moves_wind)
      constrain_wind(background, state.variables);
  };
  edit(change, [&] { tracers.take_stock(background, state, tracer); });
}
} // namespace bora::internal
