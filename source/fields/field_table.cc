#include "fields/field_table.h"

#include <bora/base/errors.h>

#include "fields/air_catalogue.h"
#include "fields/field_names.h"
#include "fields/storm_fields.h"
#include "text/spelling.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
AirField of_user(FieldSpec spec, bool is_writable)
{
  AirField field{std::move(spec)};
  field.usual = !field.is_written ? usual_in::nothing
                                  : usual_in::everything & ~(field.is_category ? usual_in::means : 0U);
  if (field.has_sharp_edges)
    field.sampling = AirField::Sampling::monotone;
  field.is_writable = is_writable;
  field.is_of_scheme = true;
  if (field.long_name.empty())
    field.long_name = replaced(field.name, "_", " ");
  return field;
}

std::string names_of(const std::vector<AirField> &fields)
{
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const AirField &field : fields)
    names.push_back(field.name);
  return joined(names, ", ");
}

void refuse_taken_names(const std::vector<AirField> &fields, bool has_soil)
{
  std::vector<std::string> seen{has_soil ? "soil_depth" : ""};
  for (const AirField &field : fields) {
    if (is_taken_by_results(field.name) || std::count(seen.begin(), seen.end(), folded(field.name)) > 0)
      throw InputError(text("In three dimensions the name ", cited(field.name),
                            " is taken by another variable. ",
                            "Choose another, in Tracers/Names or in the scheme that declares it."));
    seen.push_back(folded(field.name));
  }
}
} // namespace

FieldTable::FieldTable(const Run &run) : needs(run.of_schemes.required())
{
  for (AirField &field : dry_air_fields(run.on_sphere, run.is_own_reference))
    add(std::move(field));
  if (run.has_dynamics)
    add(divergence_field());
  add_tracers(run);
  if (run.is_moist)
    add(relative_humidity_field());
  for (AirField &field : surface_fields(run.has_physics))
    add(std::move(field));
  for (AirField &field : run.is_moist ? rain_fields() : std::vector<AirField>())
    add_unless_taken(run, std::move(field));
  for (AirField &field : helicity_fields(run.keeps_helicity_swath))
    add_unless_taken(run, std::move(field));
  if (run.has_open_sides)
    add(relaxation_zone_field());
  for (const FieldSpec &spec : run.of_schemes.declared())
    if (spec.life != Life::carried)
      add(of_user(spec, spec.life == Life::stored));

  for (AirField &field : fields)
    if (run.is_own_reference && is_read_for_storms(field.name))
      field.usual |= usual_in::box | usual_in::stations;
    else if (run.has_suite && field.name == "reflectivity")
      field.usual |= usual_in::grids | usual_in::stations;

  if (std::any_of(fields.begin(), fields.end(),
                  [](const AirField &field) { return field.where == Where::soil; }))
    std::adjacent_difference(run.soil_depths.begin(), run.soil_depths.end(), std::back_inserter(soil));
  refuse_taken_names(fields, !soil.empty());
  for (const std::string &name : needs)
    if (find(name) == nullptr)
      throw InputError(
          text("A scheme of Physics/Schemes requires the field ", cited(name), ". Add the scheme that ",
               "declares it, or a tracer of that name. The fields are: ", names_of(fields), "."));
}

void FieldTable::add(AirField field)
{
  if (field.life == Life::stored) {
    field.storage = AirField::Storage::stored;
    field.index = in(field.storage).size();
  }
  places.emplace(field.name, fields.size());
  fields.push_back(std::move(field));
}

void FieldTable::add_unless_taken(const Run &run, AirField field)
{
  const auto has_name = [&](const FieldSpec &other) { return folded(other.name) == field.name; };
  if (std::none_of(fields.begin(), fields.end(), has_name) &&
      std::none_of(run.of_schemes.declared().begin(), run.of_schemes.declared().end(), has_name))
    add(std::move(field));
}

void FieldTable::add_tracers(const Run &run)
{
  for (std::size_t t = 0; t < run.tracers.size(); ++t) {
    const std::string &name = run.tracers[t].first;
    FieldSpec spec = tracer_field(name, "", run.is_moist);
    for (const FieldSpec &declared : run.of_schemes.declared())
      if (declared.name == name && declared.life == Life::carried)
        spec = declared;
    spec.units = run.tracers[t].second;
    const auto is_in = [&](const std::vector<std::string> &names) {
      return std::count(names.begin(), names.end(), name) > 0;
    };
    const bool is_water = spec.water != FieldSpec::Water::none;
    if (is_water)
      waters.emplace_back(t, spec.water);
    AirField field = of_user(spec, is_water || is_in(run.changed_tracers) || is_in(needs));
    field.storage = AirField::Storage::tracers;
    field.index = t;
    add(std::move(field));
  }
}

const AirField *FieldTable::find(std::string_view name) const
{
  const auto found = places.find(name);
  return found == places.end() ? nullptr : &fields[found->second];
}

const AirField &FieldTable::operator[](std::string_view name) const
{
  if (const AirField *field = find(name))
    return *field;
  throw std::invalid_argument(
      text("There is no field ", cited(std::string(name)), ". The fields are: ", names_of(fields), "."));
}

std::vector<const AirField *> FieldTable::in(AirField::Storage storage) const
{
  std::vector<const AirField *> found;
  for (const AirField &field : fields)
    if (field.storage == storage)
      found.push_back(&field);
  return found;
}

int FieldTable::size_of(const AirField &field, int n_levels) const
{
  return field.where == Where::levels ? n_levels
         : field.where == Where::soil ? static_cast<int>(soil.size())
                                      : 1;
}

std::vector<double> FieldTable::soil_centres() const
{
  std::vector<double> centres;
  double top = 0;
  for (const double thickness : soil) {
    centres.push_back(top + thickness / 2);
    top += thickness;
  }
  return centres;
}
} // namespace bora::internal
