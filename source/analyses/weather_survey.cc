#include "analyses/weather_survey.h"

#include "analyses/sounding.h"
#include "input/region_input.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Source = WeatherSurvey::Source;

constexpr const char *needs =
    "A forecast needs fields of height or geopotential, temperature and wind over its whole domain, of "
    "one member, on 5 or more pressure levels that reach from 850 to 300 hPa or further.";

Source find_source(const DataFiles &files, FieldRequest request)
{
  request.needs_levels = true;
  return {request.quantity, FieldSeries(files, request)};
}

/// Adds the message of @p check to @p faults if it throws.
void collect(std::vector<std::string> &faults, const std::function<void()> &check)
{
  try {
    check();
  } catch (const InputError &error) {
    // Variables of one file mostly share their faults.
    const std::string message = error.what();
    const std::string cause = message.substr(std::min(message.find("': "), message.size() - 1));
    if (std::none_of(faults.begin(), faults.end(), [&](const std::string &known) {
          return cause.size() > 1 && known.find(cause) != std::string::npos;
        }))
      faults.push_back(message);
  }
}

/// From the ground up.
std::vector<double> common_levels(const std::vector<Source> &sources)
{
  std::vector<double> common = sources[0].series.levels(sources[0].time);
  for (const Source &source : sources) {
    const std::vector<double> own = source.series.levels(source.time);
    const auto is_absent = [&](double level) {
      return level <= 0 ||
             std::none_of(own.begin(), own.end(), [&](double p) { return is_same_level(p, level); });
    };
    common.erase(std::remove_if(common.begin(), common.end(), is_absent), common.end());
  }
  std::sort(common.rbegin(), common.rend());
  return common;
}

void require_enough(const std::vector<double> &levels, const std::vector<Source> &sources)
{
  constexpr double widest_layer = 400; // hPa
  const auto is_wide = [](double lower, double upper) { return lower - upper > widest_layer; };
  const auto gap = std::adjacent_find(levels.begin(), levels.end(), is_wide);
  if (std::adjacent_find(levels.begin(), levels.end(), is_same_level) != levels.end())
    sources[0].series.refuse("a level is repeated among ", listed(levels), " hPa. Give each once.");
  if (!levels.empty() && levels.front() > 1200)
    sources[0].series.refuse("it has a level at ", levels.front(), " hPa. Correct the units of its levels.");
  const std::string lack = levels.size() < 5      ? "fewer than 5"
                           : levels.front() < 849 ? "none at 850 hPa or below"
                           : levels.back() > 301  ? "none at 300 hPa or above"
                           : gap != levels.end()  ? text("none between ", gap[0], " and ", gap[1], " hPa")
                                                  : "";
  if (lack.empty())
    return;
  std::string found;
  for (const Source &source : sources)
    if (const std::vector<double> own = source.series.levels(source.time); own.size() != levels.size())
      found += text("; the ", convention(source.quantity).description, " has ", listed(own));
  throw InputError(text("There are too few levels, ", lack, ": the variables share ", levels.size(), " (",
                        listed(levels), " hPa)", found, "."));
}

std::optional<Source> find_humidity(const WeatherParameters &parameters, const DataFiles &files,
                                    const FieldOrigin &start, bool is_needed)
{
  using Humidity = WeatherParameters::Humidity;
  FieldRequest request = start.matching(parameters.humidity);
  const bool is_automatic = parameters.humidity_kind == Humidity::automatic;
  for (const auto &[kind, quantity] : {std::pair(Humidity::specific, Quantity::specific_humidity),
                                       std::pair(Humidity::mixing_ratio, Quantity::mixing_ratio),
                                       std::pair(Humidity::relative, Quantity::relative_humidity)}) {
    const bool fits_name =
        request.variable.empty() || is_among(lower_case(request.variable), convention(quantity).names);
    if (is_automatic ? !fits_name : kind != parameters.humidity_kind)
      continue;
    request.quantity = quantity;
    Source source = find_source(files, request);
    if (is_automatic && request.variable.empty() && !source.series.exists())
      continue;
    source.series.require();
    source.time = source.series.choose_time(source.origin);
    return source;
  }
  if (is_automatic && !request.variable.empty())
    throw InputError(text("The name ", cited(request.variable),
                          " does not tell what kind of humidity it is. Set "
                          "Case/Weather/Humidity to specific, mixing-ratio or relative."));
  if (is_needed)
    throw InputError(text("A moist run needs specific or relative humidity on pressure levels, but ",
                          is_automatic ? text(file_names(files), " has only: ", field_names(files))
                                       : "Case/Weather/Humidity is none",
                          ". Add a file with it, name it in Case/Weather/Humidity variable, or choose dry "
                          "Physics/Schemes."));
  return {};
}
} // namespace

WeatherSurvey::WeatherSurvey(const WeatherParameters &parameters, const DataFiles &files,
                             const CaseContext &context, const Region *region)
{
  const FieldRequest height = parameters.first_request();
  FieldRequest northward = parameters.northward;
  northward.units = parameters.eastward.units;

  std::vector<std::string> faults;
  std::vector<std::string> absent;
  for (const FieldRequest &request : {height, parameters.temperature, parameters.eastward, northward}) {
    Source source = find_source(files, sources.empty() ? request : sources[0].origin.matching(request));
    if (!source.series.is_named() && request.variable.empty())
      absent.emplace_back(convention(request.quantity).description);
    else
      collect(faults, [&] { source.series.require(); });
    if (source.series.exists()) {
      collect(faults, [&] {
        if (region != nullptr)
          require_cover(source.series.first(), *region);
        else
          require_global_grid(source.series.first());
      });
      collect(faults, [&] {
        source.time = source.series.choose_time(source.origin);
        sources.push_back(source);
      });
    }
  }
  if (!absent.empty())
    faults.push_back(text("There is no ", joined(absent, ", and no "),
                          " under a usual name. The fields are: ", field_names(files),
                          ". Add a file to Case/Weather/File, or name the variables."));
  if (!sources.empty()) {
    pressures = common_levels(sources);
    collect(faults, [&] { require_enough(pressures, sources); });
    const std::string &member = sources[0].series.first().member;
    for (const Source &source : sources)
      if (const std::string &own = source.series.first().member;
          !own.empty() && !member.empty() && own != member)
        collect(faults, [&] {
          source.series.refuse("it is member ", own, " of an ensemble, but the height is member ", member,
                               ".");
        });
  }
  if (!faults.empty())
    throw InputError(text("The case weather cannot start from ", file_names(files), ".\n- ",
                          joined(faults, "\n- "), "\n", needs));
  if (height.date && !sources[0].origin.date)
    sources[0].series.refuse("its times are not dates. Set Case/Weather/Time index instead of Date.");

  // In the cold polar night a level lies up to a sixth below its standard height.
  const double lid = context.height * context.planet.gravity / earth::gravity;
  while (pressures.size() > 5 && lid > 0 && 0.85 * standard_height(pressures[pressures.size() - 2]) > lid)
    pressures.pop_back();
  humidity = find_humidity(parameters, files, sources[0].origin, context.is_moist);
  if (humidity && region != nullptr)
    require_cover(humidity->series.first(), *region);
}
} // namespace bora::internal
