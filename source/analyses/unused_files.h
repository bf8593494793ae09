#pragma once

#include "analyses/weather_parameters.h"
#include "input/field_search.h"

namespace bora::internal
{
/// Whether a @p file has any variable that the case weather would take, for the air or for the ground.
bool has_weather(const std::shared_ptr<const DataFile> &file, const WeatherParameters &parameters);

/// Of the files that the user has named, and that have none.
void warn_of_unused(const std::vector<std::string> &names,
                    const std::function<void(const std::string &)> &log);
} // namespace bora::internal
