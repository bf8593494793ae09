#include "analyses/unused_files.h"

#include <algorithm>

namespace bora::internal
{
bool has_weather(const std::shared_ptr<const DataFile> &file, const WeatherParameters &parameters)
{
  std::vector<FieldRequest> requests{parameters.height,    parameters.temperature, parameters.eastward,
                                     parameters.northward, parameters.orography,   {"", "lnsp"}};
  for (int number = 1; number <= static_cast<int>(Quantity::soil_water); ++number) {
    const auto quantity = static_cast<Quantity>(number);
    if (number > static_cast<int>(Quantity::northward_wind))
      requests.push_back({"", is_of_air(quantity) ? parameters.humidity.variable : "", quantity});
  }
  for (const char *layer : {"stl", "swvl"})
    for (int number = 1; number <= 4; ++number)
      requests.push_back({"", text(layer, number)});
  const auto is_there = [&](FieldRequest request, bool on_model_levels) {
    request.needs_levels = is_of_air(request.quantity);
    request.on_model_levels = on_model_levels;
    return !FieldSearch({file}, request).parts.empty();
  };
  return std::any_of(requests.begin(), requests.end(), [&](const FieldRequest &request) {
    return is_there(request, false) || is_there(request, true);
  });
}

void warn_of_unused(const std::vector<std::string> &names,
                    const std::function<void(const std::string &)> &log)
{
  if (!names.empty())
    log(text("Warning: Nothing is taken from ", listed(names),
             ". If a field there is meant for the run, name its variable in Case/Weather."));
}
} // namespace bora::internal
