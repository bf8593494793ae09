#include "tracers/tracer_parameters.h"

#include <bora/base/errors.h>

#include "fields/field_names.h"
#include "parameters/parameter_set.h"
#include "text/spelling.h"
#include "tracers/tracer_shapes.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
void TracerDefinition::declare(const ParameterSection &section)
{
  section.add("Formula", formula,
              "This formula gives the initial mixing ratio. Its variables are lon and lat in degrees and x, "
              "y, z on the unit sphere, or x and z in m on a slice. In three dimensions they are lon and "
              "lat, or x and y, and the height z.");
  section.add("Shape", shape,
              text("On the sphere, a shape may give the initial values instead. It is one of ",
                   joined(tracer_shape_names(), ", "),
                   ". A tracer with such a name has that shape by default."));
  section.add_path("File", input.file, "This NetCDF or GRIB file gives the initial values instead.");
  section.add("Variable", input.variable,
              "The field has this name in the file. If it is empty, the tracer's name is taken.");
  section.add("Level", input.level, positive,
              "If the variable has several levels, this one is read, in hPa.");
  section.add("Time index", input.time_index, not_negative,
              "This chooses one of the file's times, counting from 0.");
  section.add("Date", date,
              "A date such as 2017-01-01 12:00 (UTC) chooses the time, in place of Time index.");
  section.add("Follow date", follows_date,
              "If true, the record is that of the date at which the case's file starts the run. It is true "
              "unless Time index or Date is set.");
  section.add("Follow level", follows_level,
              "If true, the level is the case's. It is true unless Level is set.");
  section.add("File units", input.units, "These units replace the file's, if it gives none or wrong ones.");
  section.add("Source", source,
              "This formula of the place and of t in s is added to the mixing ratio each second. A tracer "
              "with nothing but a source starts from zero.");
  section.add_duration("Decay time", decay_time, not_negative,
                       "The tracer decays to 1/e in this time. 0 means no decay.");
  section.add("Units", units,
              "The tracer has these units in fields.nc, as UDUNITS spells them. A file's values are "
              "converted to any but the default.");
}

FieldRequest TracerDefinition::request() const
{
  FieldRequest request = input;
  if (request.variable.empty())
    request.variable = name;
  request.wanted_units = units == "1" ? "" : units;
  request.date = date_parameter(date, path("Date"));
  if (request.date && input.time_index != 0)
    throw InputError(text("Tracers/", name, " has both Date and Time index. Remove one of them."));
  if (follows_level && input.level == usual_level)
    request.level = start != nullptr ? start->origin().level.value_or(0) : 0;
  if (follows_date && start != nullptr && !request.date && input.time_index == 0) {
    request.date = start->origin().date;
    request.other_dates = FieldRequest::OtherDates::warned_of;
  }
  return request;
}

void TracerParameters::follow(const Case &selected_case, Parameters &parameters)
{
  for (TracerDefinition &tracer : definitions) {
    tracer.start = dynamic_cast<const StartFromFile *>(&selected_case);
    // A run's own parameters.prm sets everything, and must not count as a change of these switches.
    const auto is_set = [&](const char *name) { return parameters.origin(tracer.path(name)).has_value(); };
    if ((is_set("Time index") || !tracer.date.empty()) && !is_set("Follow date"))
      parameters.set_defaults({{tracer.path("Follow date"), "false"}});
    if (is_set("Level") && !is_set("Follow level"))
      parameters.set_defaults({{tracer.path("Follow level"), "false"}});
  }
}

void TracerParameters::declare(const ParameterSection &section)
{
  section.add("Names", names,
              "These are the tracers' names, with commas between. Each gets a subsection of its name, with "
              "Formula, Shape, File, Variable, Level, Time index, Date, Follow date, Follow level, File "
              "units, Source, Decay time and Units.");
  section.add("Limiter", limiter,
              "If true, each tracer is kept within its initial range, as moved by its source and decay.");
  section.add("Mass fixer", mass_fixer,
              "If true, each tracer's mass is restored after each step, where the error arose.");
}

std::string TracerParameters::reason_to_ignore(const std::string &path) const
{
  for (const TracerDefinition &tracer : definitions)
    if (tracer.input.file.empty() && (path == tracer.path("Level") || path == tracer.path("Time index") ||
                                      path == tracer.path("Date") || path == tracer.path("File units")))
      return tracer.path("File") + " is empty";
  return definitions.empty() && (path == "Tracers/Limiter" || path == "Tracers/Mass fixer")
             ? "Tracers/Names is empty"
             : "";
}

std::string TracerParameters::names_with(const std::vector<std::string> &more) const
{
  std::string list = trimmed(names);
  for (const std::string &name : more) {
    const std::vector<std::string> words = split(list, ',');
    if (std::none_of(words.begin(), words.end(),
                     [&](const std::string &word) { return folded(word) == folded(name); }))
      list += (list.empty() ? "" : ", ") + name;
  }
  return list;
}

void TracerParameters::declare_each(const ParameterSection &section, const std::string &origin)
{
  if (trimmed(names).empty())
    return;
  std::set<std::string> seen;
  for (const std::string &word : split(names, ',')) {
    const std::string name = trimmed(word);
    std::string fault = tracer_name_fault(name);
    if (!seen.insert(folded(name)).second)
      fault = "is repeated (letter case does not count)";
    if (!fault.empty())
      throw InputError(text(origin, ": The name ", cited(name), " ", fault, ". Choose another."));
    definitions.emplace_back().name = name;
  }
  for (TracerDefinition &definition : definitions)
    definition.declare(section.subsection(definition.name));
}
} // namespace bora::internal
