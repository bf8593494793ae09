#pragma once

#include "discretization/sites.h"
#include "simulation/station_parameters.h"

namespace bora::internal
{
/// The places of the section `Stations` on all ranks, and the row of their values. All functions but
/// columns() are collective.
class Stations
{
public:
  /// The headings of a station's values.
  using Headings = std::function<std::vector<std::string>(const Station &)>;

  /// Appends a station's values, on the rank that has its site.
  using Sample = std::function<void(const Station &, const Site &, std::vector<double> &values)>;

  /// Throws InputError if a place is bad, or lies outside the domain. See StationParameters::read().
  Stations(const StationParameters &places, const Parameters &parameters, const Space &space,
           bool with_heights, Headings headings);

  const std::vector<Station> &list() const { return stations; }

  /// Those of stations.csv, without the time.
  std::vector<std::string> columns() const;
  std::vector<double> row(const Sample &sample) { return gather(counts, sample); }

  /// From a @p sample of the same @p count of values for each station.
  std::vector<double> at_each(const Sample &sample, std::size_t count = 1)
  {
    return gather(std::vector<std::size_t>(stations.size(), count), sample);
  }

private:
  std::vector<double> gather(const std::vector<std::size_t> &sizes, const Sample &sample);

  const Space &space;
  std::vector<Station> stations;
  Headings headings;
  std::vector<std::size_t> counts;
  std::vector<std::optional<Site>> sites; ///< Of the stations in this rank's cells.
  std::vector<CellKey> located_partition;
};
} // namespace bora::internal
