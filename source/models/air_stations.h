#pragma once

#include "output/air_variables.h"
#include "simulation/station_parameters.h"

namespace bora::internal
{
/// The air at the stations of a three-dimensional run. A station without a height reports the lowest level,
/// the surface pressure and the precipitation. All functions are collective.
class AirStations
{
public:
  /// Throws InputError if a station is not in the air.
  AirStations(const StationParameters &places, const Parameters &parameters, const AirFields &air);

  /// Without the time; empty if there are no stations.
  std::vector<std::string> columns() const;
  std::vector<double> row(const AirFields &air);

private:
  void locate(const Space &space);
  const std::vector<AirVariable> &variables_of(const Station &station) const;

  std::vector<Station> stations;
  std::vector<AirVariable> aloft;
  std::vector<AirVariable> near_ground;
  std::vector<std::optional<Site>> sites; ///< Of the stations in this rank's cells.
  std::vector<CellKey> located_partition;
};
} // namespace bora::internal
