#pragma once

#include "analyses/weather_source.h"

namespace bora::internal
{
/**
 * Brings a state from hybrid model levels to pressure levels. The @p sources are its temperature and its
 * wind, and the height joins them as the first. The @p files must also have that model's own ground, and the
 * pressure there. Throws InputError.
 */
void move_to_pressure_levels(std::vector<WeatherSource> &sources, std::optional<WeatherSource> &humidity,
                             const DataFiles &files);
} // namespace bora::internal
