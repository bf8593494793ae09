#include "simulation/stations.h"

#include <bora/base/errors.h>

namespace bora::internal
{
Stations::Stations(const StationParameters &places, const Parameters &parameters, const Space &space,
                   bool with_heights, Headings headings)
    : space(space), stations(places.read(parameters, space.domain(), with_heights)),
      headings(std::move(headings))
{
  const std::vector<double> found =
      at_each([](const Station &, const Site &, std::vector<double> &values) { values.push_back(1); });
  for (std::size_t s = 0; s < stations.size(); ++s) {
    if (found[s] == 0)
      throw InputError(text(parameters.describe("Stations/" + stations[s].name), " lies outside the domain",
                            with_heights ? "" : " or under the ground", ". Move or remove it."));
    counts.push_back(this->headings(stations[s]).size());
  }
}

std::vector<std::string> Stations::columns() const
{
  std::vector<std::string> names;
  for (const Station &station : stations)
    for (const std::string &heading : headings(station))
      names.push_back(station.name + '.' + heading);
  return names;
}

std::vector<double> Stations::gather(const std::vector<std::size_t> &sizes, const Sample &sample)
{
  if (stations.empty())
    return {};
  if (located_partition != space.mesh().partition()) {
    const SiteFinder finder(space);
    sites.clear();
    for (const Station &station : stations)
      sites.push_back(finder.find(station.point));
    located_partition = space.mesh().partition();
  }
  std::vector<double> values;
  for (std::size_t s = 0; s < stations.size(); ++s)
    if (sites[s])
      sample(stations[s], *sites[s], values);
    else
      values.resize(values.size() + sizes[s]);
  return space.communicator().sum(values);
}
} // namespace bora::internal
