#include "simulation/station_probes.h"

#include <bora/base/errors.h>

namespace bora::internal
{
StationProbes::StationProbes(const Configuration &configuration, const Space &space, bool with_heights)
    : space(space), list(configuration.stations.read(configuration.parameters, space.domain(), with_heights))
{
  if (list.empty())
    return;
  const Field zero(space, Kind::pressure);
  const std::vector<double> found = values({&zero}).front();
  space.communicator().fail_together([&] {
    for (std::size_t s = 0; s < found.size(); ++s)
      if (std::isnan(found[s]))
        throw InputError(text(configuration.parameters.describe("Stations/" + list[s].name),
                              " lies outside the domain or under the ground. Move or remove it."));
  });
}

std::vector<std::vector<double>> StationProbes::values(const FieldList &fields)
{
  if (located_partition != space.mesh().partition()) {
    std::vector<Vector3> points;
    if (space.communicator().is_root())
      for (const Station &station : list)
        points.push_back(station.point);
    probes.emplace(space, points);
    located_partition = space.mesh().partition();
  }
  return probes.value().values(fields);
}
} // namespace bora::internal
