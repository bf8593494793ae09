#pragma once

#include "output/air_variables.h"
#include "simulation/stations.h"

namespace bora::internal
{
/// The air at the stations of a three-dimensional run. A station without a height reports the surface, the
/// soil and the lowest level. All functions are collective.
class AirStations
{
public:
  /// Throws InputError if a station is not in the air.
  AirStations(const StationParameters &places, const Parameters &parameters, const VariableChoice &choice,
              const AirFields &air);

  /// Without the time; empty if there are no stations.
  std::vector<std::string> columns() const { return stations.columns(); }
  std::vector<double> row(const AirFields &air);

  /// Those of station_profiles.csv, without the time. Its rows are the model's levels over the stations.
  std::vector<std::string> profile_columns() const;
  std::vector<std::vector<double>> profile_rows(const AirFields &air);

private:
  /// How many values a @p station reports of a @p variable.
  std::size_t count(const Station &station, const FieldVariable &variable) const;
  std::vector<std::string> headings(const Station &station) const;

  std::vector<FieldVariable> variables;
  std::vector<std::string> profile_names;
  std::size_t n_soil_layers;
  bool has_screens; ///< Whether the run has the weather at 2 m. A height is then that of the station's own
                    ///< ground.
  Stations stations;
};
} // namespace bora::internal
