#pragma once

#include "analyses/weather_source.h"

namespace bora::internal
{
/**
 * Gives the height, the temperature and the wind, which are the @p sources in that order, all the @p
 * pressures (hPa, from the ground up). Each has its @p own ones. What is made up gets a warning in its
 * origin. Returns false, and changes nothing, if the fields' grids do not allow that.
 */
bool complete_levels(std::vector<WeatherSource> &sources, const std::vector<std::vector<double>> &own,
                     const std::vector<double> &pressures);
} // namespace bora::internal
