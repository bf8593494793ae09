#pragma once

#include "analyses/weather_parameters.h"
#include "geometry/region.h"
#include "input/field_series.h"

namespace bora::internal
{
/// What the files of a real state hold, found without reading any values.
struct WeatherSurvey
{
  /// One quantity at the chosen time.
  struct Source
  {
    Quantity quantity;
    FieldSeries series;
    std::size_t time = 0;
    FieldOrigin origin = {};
  };

  /// Throws an InputError that lists all that keeps the files from starting a forecast, on the globe or in a
  /// @p region.
  WeatherSurvey(const WeatherParameters &parameters, const DataFiles &files, const CaseContext &context,
                const Region *region = nullptr);

  std::vector<Source> sources; ///< Height, temperature, eastward and northward wind.
  std::optional<Source> humidity;
  std::vector<double> pressures; ///< The levels to read, in hPa from the ground up.
};
} // namespace bora::internal
