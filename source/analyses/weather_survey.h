#pragma once

#include "analyses/weather_parameters.h"
#include "analyses/weather_source.h"
#include "geometry/region.h"

namespace bora::internal
{
/// What the files of a real state hold, found without keeping any values.
struct WeatherSurvey
{
  using Source = WeatherSource;

  /// Throws an InputError that lists all that keeps the files from starting a forecast, on the globe or in a
  /// @p region.
  WeatherSurvey(const WeatherParameters &parameters, const DataFiles &files, const CaseContext &context,
                const Region *region = nullptr);

  /// Whether the @p files have their temperature on hybrid model levels, and on no pressure level.
  static bool has_model_levels(const WeatherParameters &parameters, const DataFiles &files);

  std::vector<Source> sources; ///< Height, temperature, eastward and northward wind.
  std::optional<Source> humidity;
  std::vector<double> pressures; ///< The levels to read, in hPa from the ground up.
  Phase phase = Phase::mixed;    ///< Of a relative humidity.

private:
  void choose_levels(const std::vector<std::vector<double>> &own, const CaseContext &context);
  void describe_humidity(const WeatherParameters &parameters);
};
} // namespace bora::internal
