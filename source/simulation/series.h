#pragma once

#include "simulation/model.h"

/// @file What fills a run's optional tables. All functions are collective; the rows hold on the first rank.
namespace bora::internal
{
class Probes;

/// The fields at the stations.
class StationSeries
{
public:
  /// Throws InputError if a station is outside the domain.
  explicit StationSeries(const Model &model);

  /// Without the time; empty if there are no stations.
  std::vector<std::string> columns() const;
  std::vector<double> row();

private:
  void locate();

  const Model &model;
  std::vector<Station> stations;
  std::shared_ptr<const Probes> probes;
  std::vector<CellKey> located_partition;
};

/// The columns, without the time, that the selected postprocessors fill.
std::vector<std::string> postprocessor_columns(const Configuration &configuration);

/// Runs the selected postprocessors, and returns their row.
std::vector<double> postprocess(const Model &model, const std::filesystem::path &folder);
} // namespace bora::internal
