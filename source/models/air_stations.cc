#include "models/air_stations.h"

#include <bora/base/errors.h>

namespace bora::internal
{
AirStations::AirStations(const StationParameters &places, const Parameters &parameters, const AirFields &air)
    : stations(places.read(parameters, air.ground.space().domain(), true)), aloft(variables_at_heights(air)),
      near_ground(air_variables(
          air, {quantity::surface_pressure, quantity::sea_level_pressure, quantity::precipitation}))
{
  if (stations.empty())
    return;
  near_ground.insert(near_ground.end(), aloft.begin(), aloft.end());
  locate(air.ground.space());

  // For each station, whether a rank has found it, and the ground there.
  std::vector<double> found(2 * stations.size(), 0);
  AirColumn column(air);
  for (std::size_t s = 0; s < stations.size(); ++s)
    if (sites[s]) {
      column.move_over(*sites[s]);
      found[2 * s] = 1;
      found[2 * s + 1] = column[quantity::ground];
    }
  found = air.ground.space().communicator().sum(found);
  for (std::size_t s = 0; s < stations.size(); ++s) {
    const std::string setting = parameters.describe("Stations/" + stations[s].name);
    const double ground = found[2 * s + 1];
    if (found[2 * s] == 0)
      throw InputError(text(setting, " lies outside the domain. Move or remove it."));
    if (const double z = stations[s].height.value_or(ground); z < ground || z > air.vertical->lid())
      throw InputError(text(setting, " is not between the model's ground there, at ", ground,
                            " m above sea level, and the lid at ", air.vertical->lid(),
                            " m. Change the height, or leave it out for the values near the ground."));
  }
}

void AirStations::locate(const Space &space)
{
  const SiteFinder finder(space);
  sites.clear();
  for (const Station &station : stations)
    sites.push_back(finder.find(station.point));
  located_partition = space.mesh().partition();
}

const std::vector<AirVariable> &AirStations::variables_of(const Station &station) const
{
  return station.height ? aloft : near_ground;
}

std::vector<std::string> AirStations::columns() const
{
  std::vector<std::string> names;
  for (const Station &station : stations)
    for (const AirVariable &variable : variables_of(station))
      names.push_back(station.name + '.' + variable.description.name);
  return names;
}

std::vector<double> AirStations::row(const AirFields &air)
{
  if (stations.empty())
    return {};
  const Space &space = air.ground.space();
  if (located_partition != space.mesh().partition())
    locate(space);
  AirColumn column(air);
  std::vector<double> numbers;
  for (std::size_t s = 0; s < stations.size(); ++s) {
    if (sites[s]) {
      column.move_over(*sites[s]);
      if (stations[s].height)
        column.move_to_height(*stations[s].height);
      else
        column.move_to_lowest_level();
    }
    for (const AirVariable &variable : variables_of(stations[s]))
      numbers.push_back(sites[s] ? column[variable.quantity] : 0);
  }
  return space.communicator().sum(numbers);
}
} // namespace bora::internal
