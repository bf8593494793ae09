#pragma once

#include "models/air_stations.h"
#include "output/air_output.h"
#include "output/nesting_output.h"
#include "simulation/model.h"

namespace bora::internal
{
/// The files and stations of a three-dimensional model, as Model asks for them. All functions are collective.
class AirResults
{
public:
  /// Gives the model's present air. It is called several times a step.
  using AirSource = std::function<const AirFields &()>;

  /// Make it in Model::prepare_output(). Throws InputError if a level or a station is not in the air.
  AirResults(const Model &model, const AirOutputParameters &settings, NestingHead head, AirSource source);

  /// The writer must not outlive this object.
  std::unique_ptr<ResultWriter> make_writer(const std::filesystem::path &folder,
                                            std::optional<double> resume_time);

  std::vector<std::string> station_columns() const { return stations.columns(); }
  std::vector<double> station_row() { return stations.row(air()); }
  std::vector<ResultTable> tables();

private:
  class Writer;

  const Model &model;
  NestingHead head;
  AirSource air;
  AirOutput output;
  AirStations stations;
  bool writes_profiles;
};
} // namespace bora::internal
