#include "models/air_stations.h"

#include <bora/base/errors.h>

#include "fields/below_ground.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
std::vector<FieldVariable> from_the_ground_up(std::vector<FieldVariable> variables)
{
  std::stable_partition(variables.begin(), variables.end(),
                        [](const FieldVariable &variable) { return variable.extent != Extent::volume; });
  return variables;
}

/// The height, without which a profile means nothing, and the variables on levels.
std::vector<std::string> names_on_levels(const std::vector<FieldVariable> &variables)
{
  std::vector<std::string> names{"z"};
  for (const FieldVariable &variable : variables)
    if (variable.extent == Extent::volume && variable.name != "z")
      names.push_back(variable.name);
  return names;
}

/// In K/m, from the model's ground to a station's. The dew point falls alike, which about keeps the humidity.
double lapse_rate(const std::string &name)
{
  return name == "temperature_2m" || name == "dewpoint_2m" ? BelowGround::lapse_rate : 0;
}
} // namespace

AirStations::AirStations(const StationParameters &places, const Parameters &parameters,
                         const VariableChoice &choice, const AirFields &air)
    : variables(from_the_ground_up(air_variables(air.table(), choice, usual_in::stations))),
      profile_names(names_on_levels(variables)), n_soil_layers(air.table().soil_thickness().size()),
      has_screens(air.table().find("temperature_2m") != nullptr),
      stations(places, parameters, air.space(), true,
               [this](const Station &station) { return headings(station); })
{
  if (stations.list().empty())
    return;
  AirColumn column(air, {});
  const std::vector<double> grounds =
      stations.at_each([&](const Station &, const Site &site, std::vector<double> &values) {
        column.move_over(site);
        values.push_back(column.ground());
      });
  auto ground = grounds.begin();
  for (const Station &station : stations.list()) {
    if (const double z = station.height.value_or(*ground);
        z < (has_screens ? -500 : *ground) || z > air.vertical().lid())
      throw InputError(text(parameters.describe("Stations/" + station.name),
                            " is not between the model's ground there, at ", *ground,
                            " m above sea level, and the lid at ", air.vertical().lid(),
                            " m. Change the height, or leave it out for the values near the ground."));
    ++ground;
  }
}

std::size_t AirStations::count(const Station &station, const FieldVariable &variable) const
{
  if (variable.extent == Extent::volume)
    return 1;
  return station.height && !has_screens ? 0 : variable.extent == Extent::soil ? n_soil_layers : 1;
}

std::vector<std::string> AirStations::headings(const Station &station) const
{
  std::vector<std::string> names;
  for (const FieldVariable &variable : variables)
    for (std::size_t k = 0; k < count(station, variable); ++k)
      names.push_back(variable.extent == Extent::soil ? text(variable.name, '[', k, ']') : variable.name);
  return names;
}

std::vector<double> AirStations::row(const AirFields &air)
{
  if (stations.list().empty())
    return {};
  AirColumn column(air, names_of(variables));
  return stations.row([&](const Station &station, const Site &site, std::vector<double> &values) {
    column.move_over(site);
    const double rise = station.height.value_or(column.ground()) - column.ground();
    if (station.height && rise >= 0)
      column.move_to_height(*station.height);
    else
      column.move_to_lowest_level();
    for (std::size_t v = 0; v < variables.size(); ++v)
      for (std::size_t k = 0; k < count(station, variables[v]); ++k)
        values.push_back(column.value(v, k) - rise * lapse_rate(variables[v].name));
  });
}

std::vector<std::string> AirStations::profile_columns() const
{
  if (stations.list().empty())
    return {};
  std::vector<std::string> headings{"level"};
  for (const Station &station : stations.list())
    for (const std::string &name : profile_names)
      headings.push_back(station.name + '.' + name);
  return headings;
}

std::vector<std::vector<double>> AirStations::profile_rows(const AirFields &air)
{
  if (stations.list().empty())
    return {};
  const std::vector<double> &levels = air.vertical().zeta;
  AirColumn column(air, profile_names);
  const std::vector<double> samples = stations.at_each(
      [&](const Station &, const Site &site, std::vector<double> &values) {
        column.move_over(site);
        for (const double zeta : levels) {
          column.move_to_zeta(zeta);
          for (std::size_t v = 0; v < profile_names.size(); ++v)
            values.push_back(column.value(v));
        }
      },
      levels.size() * profile_names.size());

  std::vector<std::vector<double>> rows;
  for (std::size_t k = 0; k < levels.size(); ++k)
    rows.push_back({static_cast<double>(k)});
  for (std::size_t i = 0; i < samples.size(); ++i)
    rows[i / profile_names.size() % levels.size()].push_back(samples[i]);
  return rows;
}
} // namespace bora::internal
