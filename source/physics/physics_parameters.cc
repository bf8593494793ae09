#include "physics/physics_parameters.h"

#include <bora/base/errors.h>

#include "fields/field_names.h"
#include "parameters/parameter_set.h"
#include "parameters/parameter_values.h"
#include "physics/radiation/transfer.h"
#include "physics/suite.h"
#include "physics/turbulence.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
bool contains(const std::vector<std::string> &names, const std::string &name)
{
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// The names of the tracers that a scheme carries.
std::vector<std::string> tracers_of(const Plugin &scheme)
{
  if (const auto *of_columns = dynamic_cast<const ColumnPhysics *>(&scheme))
    return of_columns->tracers();
  FieldRegistry own;
  dynamic_cast<const BlockPhysics &>(scheme).declare_fields(own);
  std::vector<std::string> names;
  for (const FieldSpec &field : own.declared())
    if (field.life == Life::carried)
      names.push_back(field.name);
  return names;
}

std::vector<double> read_soil_depths(const std::string &list)
try {
  std::vector<double> depths;
  for (const std::string &word : split(list, ','))
    depths.push_back(read_number(trimmed(word), {depths.empty() ? 0 : depths.back(), 1e3, true}));
  return depths;
} catch (const InputError &error) {
  throw InputError(
      text("Physics/Soil depths: ", error.what(), " Write ascending depths in m, such as '0.1, 0.4, 1'."));
}

/// Water comes from the case and changes by physics alone, or its budget would not close.
void refuse_own_water(const Parameters &parameters, const std::vector<std::string> &names,
                      const FieldRegistry &fields)
{
  const auto is_water = [&](const std::string &name) {
    return is_water_name(name) ||
           std::any_of(fields.declared().begin(), fields.declared().end(), [&](const FieldSpec &field) {
             return field.name == name && field.water != FieldSpec::Water::none;
           });
  };
  for (const std::string &name : names)
    if (!is_water_name(name) && is_water_name(folded(name)))
      throw InputError(text(parameters.describe("Tracers/Names"), ": In a moist run ", cited(name),
                            " would pass for water. Write ", folded(name), ", or choose another name."));
  for (const std::string &path : parameters.changed_paths())
    if (const auto parts = split(path, '/');
        parts.size() == 3 && parts[0] == "Tracers" && is_water(parts[1]) && parts[2] != "Units")
      throw InputError(text(parameters.describe(path), ": With ", parameters.describe("Physics/Schemes"),
                            " the tracer ", parts[1], " is water, which comes from the case. Give your own ",
                            "tracer another name. The case expression-3d takes formulas for water."));
}
} // namespace

void PhysicsParameters::declare(Parameters &parameters)
{
  schemes.offer("turbulence", std::make_unique<TurbulenceParameters>());
  offer_suite(schemes);
  parameters.section("Physics").add_choice("Suite", suite, {"none", "full"},
                                           "With full, the schemes of a real forecast and enough levels for "
                                           "them become the defaults, as suits the mesh.");
  schemes.declare(parameters, "Physics", "Schemes",
                  "These processes act in a three-dimensional run, in their order and "
                  "separated by commas. They are plugins, or friction, convective-adjustment, held-suarez, "
                  "saturation-adjustment, kessler, condensation, surface-fluxes, mixing, radiative-cooling, "
                  "terminator, radiation, mountain-drag, boundary-layer, convection, microphysics and "
                  "turbulence, which always acts last.");
  parameters.section("Physics").add_choice("Heat capacities", heat_capacities, {"moist", "dry"},
                                           "With moist, water adds to the air's heat capacities (Bryan and "
                                           "Fritsch 2002). With dry it does not, as in DCMIP.");
  parameters.section("Physics").add(
      "Helicity swath", keeps_helicity_swath,
      "If true, the results hold the greatest updraught helicity of all steps so far.");
  parameters.section("Physics").add("Soil depths", soil_depths,
                                    "The layers of soil end at these depths, in m and with commas between. "
                                    "Only schemes with fields in the soil use them.");
}

const TurbulenceParameters *PhysicsParameters::turbulence() const
{
  const auto chosen = schemes.chosen<TurbulenceParameters>();
  return chosen.empty() ? nullptr : chosen.front().second;
}

const Condensing *PhysicsParameters::condensing() const
{
  const auto chosen = schemes.chosen<Condensing>();
  return chosen.empty() ? nullptr : chosen.front().second;
}

std::vector<std::pair<std::string, const Plugin *>> PhysicsParameters::acting() const
{
  std::vector<std::pair<std::string, const Plugin *>> all;
  if (of_case != nullptr)
    all.emplace_back("of the case", of_case);
  for (const auto &scheme : schemes.chosen<Plugin>())
    if (scheme.second != turbulence())
      all.push_back(scheme);
  return all;
}

FieldRegistry PhysicsParameters::fields() const
{
  FieldRegistry registry;
  for (const auto &[name, scheme] : acting())
    if (const auto *of_blocks = dynamic_cast<const BlockPhysics *>(scheme))
      of_blocks->declare_fields(registry);
  return registry;
}

void PhysicsParameters::describe(FieldTable::Run &run) const
{
  run.of_schemes = fields();
  for (const auto &[name, scheme] : schemes.chosen<ColumnPhysics>())
    if (scheme->needs_divergence() && run.has_dynamics)
      run.of_schemes.require("divergence");
  run.changed_tracers = tracers();
  run.is_moist = is_moist();
  run.has_suite = suite == Suite::full;
  run.has_physics = !acting().empty();
  run.soil_depths = read_soil_depths(soil_depths);
}

bool PhysicsParameters::is_moist() const
{
  const auto chosen = schemes.chosen<ColumnPhysics>();
  const std::vector<FieldSpec> declared = fields().declared();
  return std::any_of(chosen.begin(), chosen.end(),
                     [](const auto &each) { return each.second->is_moist(); }) ||
         std::any_of(declared.begin(), declared.end(),
                     [](const FieldSpec &field) { return field.water != FieldSpec::Water::none; });
}

std::vector<std::string> PhysicsParameters::tracers() const
{
  std::vector<std::string> names;
  for (const auto &[name, scheme] : acting())
    for (const std::string &tracer : tracers_of(*scheme))
      if (!contains(names, tracer))
        names.push_back(tracer);
  return names;
}

std::string PhysicsParameters::with_needed_tracers(const std::string &names) const
{
  std::vector<std::string> all;
  for (const std::string &word : split(names, ','))
    if (!trimmed(word).empty())
      all.push_back(trimmed(word));
  for (const std::string &tracer : tracers())
    if (!contains(all, tracer))
      all.push_back(tracer);
  return joined(all, ", ");
}

void PhysicsParameters::validate(const Parameters &parameters, const std::vector<std::string> &names) const
{
  if (is_moist())
    refuse_own_water(parameters, names, fields());
  for (const auto &[name, scheme] : acting())
    for (const std::string &tracer : tracers_of(*scheme))
      if (!contains(names, tracer))
        throw InputError(text("The scheme ", name, " of Physics/Schemes needs the tracer ", tracer,
                              ", which ", parameters.describe("Tracers/Names"), " lacks. Set that to '",
                              with_needed_tracers(joined(names, ",")), "'."));
}

std::string PhysicsParameters::reason_to_ignore(const std::string &path) const
{
  if (schemes.is_unused(path))
    return "that scheme is not in Physics/Schemes";
  if (path == "Physics/kessler/Look ahead" || path == "Physics/saturation-adjustment/Look ahead")
    return "air always gets its latent heat while it rises";
  if (path == "Physics/Soil depths") {
    const std::vector<FieldSpec> declared = fields().declared();
    if (std::none_of(declared.begin(), declared.end(),
                     [](const FieldSpec &field) { return field.where == Where::soil; }))
      return "no scheme of Physics/Schemes has a field in the soil";
  }
  return path == "Physics/Heat capacities" && !is_moist() ? "no scheme of Physics/Schemes is moist" : "";
}

std::vector<std::string> PhysicsParameters::doubts(const Parameters &parameters) const
{
  std::vector<std::string> all;
  std::vector<std::string> dragging;
  for (const auto &[name, scheme] : acting())
    if (name == "friction" || name == "boundary-layer" || name == "held-suarez" ||
        (name == "surface-fluxes" && read_switch(parameters.value("Physics/surface-fluxes/Drag"))))
      dragging.push_back(name);
  if (dragging.size() > 1)
    all.push_back(
        text(parameters.describe("Physics/Schemes"), " applies the ground's drag more than once, in ",
             joined(dragging, " and "), ". Remove one",
             contains(dragging, "surface-fluxes") ? ", or set Physics/surface-fluxes/Drag = false." : "."));
  const std::vector<FieldSpec> declared = fields().declared();
  const auto has = [&](const char *name) {
    return std::any_of(declared.begin(), declared.end(),
                       [&](const FieldSpec &field) { return field.name == name; });
  };
  if (has("sky_emissivity") && !has_rrtmgp() && parameters.value("Physics/radiation/Method") == "automatic")
    all.emplace_back(
        "Bora was built without RTE+RRTMGP, so the radiation is grey, and rough. contrib/run fetches "
        "that library and builds with it.");
  if (has("convective_velocity") && !has("sky_emissivity") && parameters.value("Case/Name") == "weather")
    all.push_back(text(parameters.describe("Physics/Schemes"),
                       " has no radiation, so the land will freeze under a ",
                       "black sky. Add radiation before boundary-layer."));
  if (is_moist() && condensing() == nullptr)
    all.push_back(text(parameters.describe("Physics/Schemes"),
                       " makes the air moist, but has no scheme that ",
                       "is known to condense, so the humidity may pass 100 %. Add condensation or kessler, ",
                       "or derive your own scheme from Condensing too."));
  return all;
}
} // namespace bora::internal
