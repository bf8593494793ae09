#pragma once

#include "diagnostics/probes.h"
#include "simulation/configuration.h"

namespace bora::internal
{
/// Evaluates two-dimensional fields at the stations, and follows the mesh's partition. All functions are
/// collective.
class StationProbes
{
public:
  /// See StationParameters::read(). Throws InputError if a station is outside the domain.
  StationProbes(const Configuration &configuration, const Space &space, bool with_heights = false);

  const std::vector<Station> &stations() const { return list; }

  /// By field and then by station, on the first rank. See values_at() for vectors.
  std::vector<std::vector<double>> values(const FieldList &fields);

private:
  const Space &space;
  std::vector<Station> list;
  std::optional<Probes> probes;
  std::vector<CellKey> located_partition;
};
} // namespace bora::internal
