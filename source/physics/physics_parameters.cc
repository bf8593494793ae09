#include "physics/physics_parameters.h"

#include <bora/base/errors.h>

#include "parameters/parameter_set.h"
#include "parameters/parameter_values.h"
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

/// Water comes from the case and changes by physics alone, or its budget would not close.
void refuse_own_water(const Parameters &parameters, const std::vector<std::string> &names)
{
  for (const std::string &name : names)
    if (!is_water_name(name) && is_water_name(folded(name)))
      throw InputError(text(parameters.describe("Tracers/Names"), ": In a moist run ", cited(name),
                            " would pass for water. Write ", folded(name), ", or choose another name."));
  for (const std::string &path : parameters.changed_paths())
    if (const auto parts = split(path, '/');
        parts.size() == 3 && parts[0] == "Tracers" && is_water_name(parts[1]) && parts[2] != "Units")
      throw InputError(text(parameters.describe(path), ": With ", parameters.describe("Physics/Schemes"),
                            " the tracer ", parts[1], " is water, which comes from the case. Give your own ",
                            "tracer another name. The case expression-3d takes formulas for water."));
}
} // namespace

void PhysicsParameters::declare(Parameters &parameters)
{
  schemes.offer("turbulence", std::make_unique<TurbulenceParameters>());
  schemes.declare(parameters, "Physics", "Schemes",
                  "These processes act in a three-dimensional run, in their order and "
                  "separated by commas. They are plugins, or friction, convective-adjustment, held-suarez, "
                  "saturation-adjustment, kessler, condensation, surface-fluxes, mixing, radiative-cooling, "
                  "terminator and turbulence, which always acts last.");
  parameters.section("Physics").add_choice("Heat capacities", heat_capacities, {"moist", "dry"},
                                           "With moist, water adds to the air's heat capacities (Bryan and "
                                           "Fritsch 2002). With dry it does not, as in DCMIP.");
}

const TurbulenceParameters *PhysicsParameters::turbulence() const
{
  const auto chosen = schemes.chosen<TurbulenceParameters>();
  return chosen.empty() ? nullptr : chosen.front().second;
}

bool PhysicsParameters::is_moist() const
{
  const auto chosen = schemes.chosen();
  return std::any_of(chosen.begin(), chosen.end(), [](const auto &each) { return each.second->is_moist(); });
}

std::vector<std::string> PhysicsParameters::tracers() const
{
  std::vector<std::string> names;
  for (const auto &[name, scheme] : schemes.chosen())
    for (const std::string &tracer : scheme->tracers())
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
    refuse_own_water(parameters, names);
  for (const auto &[name, scheme] : schemes.chosen())
    for (const std::string &tracer : scheme->tracers())
      if (!contains(names, tracer))
        throw InputError(text("The scheme ", name, " of Physics/Schemes needs the tracer ", tracer,
                              ", which ", parameters.describe("Tracers/Names"), " lacks. Set that to '",
                              with_needed_tracers(joined(names, ",")), "'."));
}

std::string PhysicsParameters::reason_to_ignore(const std::string &path) const
{
  if (schemes.is_unused(path))
    return "that scheme is not in Physics/Schemes";
  return path == "Physics/Heat capacities" && !is_moist() ? "no scheme of Physics/Schemes is moist" : "";
}

std::vector<std::string> PhysicsParameters::doubts(const Parameters &parameters) const
{
  std::vector<std::string> dragging;
  for (const auto &[name, scheme] : schemes.chosen())
    if (name == "friction" || name == "held-suarez" ||
        (name == "surface-fluxes" && read_switch(parameters.value("Physics/surface-fluxes/Drag"))))
      dragging.push_back(name);
  if (dragging.size() < 2)
    return {};
  return {text(parameters.describe("Physics/Schemes"), " applies the ground's drag more than once, in ",
               joined(dragging, " and "), ". Remove one",
               contains(dragging, "surface-fluxes") ? ", or set Physics/surface-fluxes/Drag = false." : ".")};
}
} // namespace bora::internal
