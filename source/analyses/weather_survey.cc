#include "analyses/weather_survey.h"

#include "analyses/missing_levels.h"
#include "analyses/model_levels.h"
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
    "one member, on 5 or more pressure levels that reach from 850 to 300 hPa or further. On hybrid model "
    "levels, the ground and its pressure replace the height.";

Source find_source(const DataFiles &files, FieldRequest request, bool on_model_levels)
{
  request.needs_levels = true;
  request.on_model_levels = on_model_levels;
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

using LevelLists = std::vector<std::vector<double>>;

std::vector<double> common_levels(const LevelLists &own)
{
  std::vector<double> common = own[0];
  for (const std::vector<double> &levels : own)
    common.erase(
        std::remove_if(common.begin(), common.end(), [&](double level) { return !has_level(levels, level); }),
        common.end());
  return common;
}

void require_enough(const LevelLists &own, const std::vector<Source> &sources)
{
  const std::vector<double> levels = common_levels(own);
  constexpr double widest_layer = 400; // hPa
  const auto is_wide = [](double lower, double upper) { return lower - upper > widest_layer; };
  const auto gap = std::adjacent_find(levels.begin(), levels.end(), is_wide);
  for (std::size_t s = 0; s < own.size(); ++s) {
    if (std::adjacent_find(own[s].begin(), own[s].end(), is_same_level) != own[s].end())
      sources[s].series.refuse("a level is repeated among ", listed(own[s]), " hPa. Give each once.");
    if (!own[s].empty() && own[s].front() > 1200)
      sources[s].series.refuse("it has a level at ", own[s].front(),
                               " hPa. Correct the units of its levels.");
  }
  const std::string lack = levels.size() < 5      ? "fewer than 5"
                           : levels.front() < 849 ? "none at 850 hPa or below"
                           : levels.back() > 301  ? "none at 300 hPa or above"
                           : gap != levels.end()  ? text("none between ", gap[0], " and ", gap[1], " hPa")
                                                  : "";
  if (lack.empty())
    return;
  std::string found;
  for (std::size_t s = 0; s < own.size(); ++s)
    if (own[s].size() != levels.size())
      found += text("; the ", convention(sources[s].quantity).description, " has ", listed(own[s]));
  throw InputError(text("There are too few levels, ", lack, ": the variables share ", levels.size(), " (",
                        listed(levels), " hPa)", found, "."));
}

/// Above this level (hPa) there is too little vapour to matter.
constexpr double top_of_vapour = 100;

void require_grid(const StoredField &field, const Region *region)
{
  if (region != nullptr)
    require_cover(field, *region);
  else
    require_global_grid(field);
}

void require_member(const Source &source, const FieldOrigin &start)
{
  if (!source.origin.member.empty() && !start.member.empty() && source.origin.member != start.member)
    source.series.refuse("it is member ", source.origin.member, " of an ensemble, but ", start.name,
                         " is member ", start.member, ". Use the files of one member.");
}

/// Whether a variable that the user has named is a humidity of that kind. Its standard name knows best.
bool is_of_kind(const Source &source, const std::string &variable)
{
  const std::string label = source.series.exists() ? source.series.first().standard_name : "";
  return is_among(label, "specific_humidity humidity_mixing_ratio relative_humidity")
             ? fits_standard_name(label, source.quantity)
             : is_among(lower_case(variable), convention(source.quantity).names);
}

/// Of several measures, that on the most levels.
std::optional<Source> find_humidity(const WeatherParameters &parameters, const DataFiles &files,
                                    const FieldOrigin &start, bool on_model_levels, bool is_needed)
{
  using Humidity = WeatherParameters::Humidity;
  FieldRequest request = start.matching(parameters.humidity);
  const bool is_automatic = parameters.humidity_kind == Humidity::automatic;
  const bool is_free = is_automatic && request.variable.empty();
  std::optional<Source> best;
  long most_levels = -1;
  std::exception_ptr fault;
  for (const auto &[kind, quantity] : {std::pair(Humidity::specific, Quantity::specific_humidity),
                                       std::pair(Humidity::mixing_ratio, Quantity::mixing_ratio),
                                       std::pair(Humidity::relative, Quantity::relative_humidity)})
    try {
      if (!is_automatic && kind != parameters.humidity_kind)
        continue;
      request.quantity = quantity;
      Source source = find_source(files, request, on_model_levels);
      if (is_free ? !source.series.exists() : is_automatic && !is_of_kind(source, request.variable))
        continue;
      source.series.require();
      source.time = source.series.choose_time(source.origin);
      require_member(source, start);
      const std::vector<double> levels = source.series.levels(source.time);
      if (const long count =
              std::count_if(levels.begin(), levels.end(), [](double p) { return p >= top_of_vapour; });
          count > most_levels) {
        most_levels = count;
        best = std::move(source);
      }
    } catch (const InputError &) {
      fault = fault ? fault : std::current_exception();
    }
  if (best)
    return best;
  if (fault)
    std::rethrow_exception(fault);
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

bool WeatherSurvey::has_model_levels(const WeatherParameters &parameters, const DataFiles &files)
{
  return !find_source(files, parameters.temperature, false).series.exists() &&
         find_source(files, parameters.temperature, true).series.exists();
}

WeatherSurvey::WeatherSurvey(const WeatherParameters &parameters, const DataFiles &files,
                             const CaseContext &context, const Region *region)
{
  const FieldRequest first = parameters.first_request();
  const bool on_model_levels = has_model_levels(parameters, files);
  std::vector<FieldRequest> requests{first, parameters.temperature, parameters.eastward,
                                     parameters.northward};
  requests[3].units = parameters.eastward.units;
  for (FieldRequest &request : requests)
    std::tie(request.date, request.time_index, request.member, request.member_parameter) =
        std::tie(first.date, first.time_index, first.member, first.member_parameter);
  if (on_model_levels)
    requests.erase(requests.begin());

  std::vector<std::string> faults;
  std::vector<std::string> absent;
  for (FieldRequest request : requests) {
    if (!sources.empty())
      request = sources[0].origin.matching(request);
    request.member = first.member.empty() ? request.member : first.member;
    // Some variables may be common to all members.
    Source source = find_source(files, request, on_model_levels);
    if (!request.member.empty() && source.series.exists() && source.series.first().member.empty()) {
      request.member_parameter.clear();
      source = find_source(files, request, on_model_levels);
    }
    if (!source.series.is_named() && request.variable.empty())
      absent.emplace_back(convention(request.quantity).description);
    else
      collect(faults, [&] { source.series.require(); });
    if (source.series.exists())
      collect(faults, [&] {
        source.time = source.series.choose_time(source.origin);
        collect(faults, [&] { require_grid(source.field(), region); });
        sources.push_back(source);
        require_member(source, sources[0].origin);
      });
  }
  if (!absent.empty())
    faults.push_back(text("There is no ", joined(absent, ", and no "),
                          " under a usual name. The fields are: ", field_names(files),
                          ". Add a file to Case/Weather/File, or name the variables."));
  LevelLists own;
  if (!on_model_levels && !sources.empty())
    collect(faults, [&] {
      for (const Source &source : sources) {
        // Values can be read only from sound fields.
        own.push_back(faults.empty() ? source.filled_levels() : source.series.levels(source.time));
        std::sort(own.back().rbegin(), own.back().rend());
      }
      require_enough(own, sources);
    });
  if (!faults.empty())
    throw InputError(text("The case weather cannot start from ", file_names(files), ".\n- ",
                          joined(faults, "\n- "), "\n", needs));
  const auto is_of_ensemble = [](const Source &source) { return !source.origin.member.empty(); };
  if (!first.member.empty() && std::none_of(sources.begin(), sources.end(), is_of_ensemble))
    sources[0].series.refuse("it is of no ensemble. Empty Case/Weather/Member.");
  for (const Source &source : sources)
    sources[0].origin.member = is_of_ensemble(source) ? source.origin.member : sources[0].origin.member;
  if (first.date && !sources[0].origin.date)
    sources[0].series.refuse("its times are not dates. Set Case/Weather/Time index instead of Date.");

  humidity = find_humidity(parameters, files, sources[0].origin, on_model_levels, context.is_moist);
  if (humidity)
    require_grid(humidity->field(), region);
  if (on_model_levels) {
    move_to_pressure_levels(sources, humidity, files);
    own.assign(sources.size(), sources[0].filled_levels());
  }
  choose_levels(own, context);
  if (humidity)
    describe_humidity(parameters);
}

void WeatherSurvey::choose_levels(const std::vector<std::vector<double>> &own, const CaseContext &context)
{
  const auto stop_at_lid = [&] {
    // In the cold polar night a level lies up to a sixth below its standard height.
    const double lid = context.height * context.planet.gravity / standard_gravity;
    while (pressures.size() > 5 && lid > 0 && 0.85 * standard_height(pressures[pressures.size() - 2]) > lid)
      pressures.pop_back();
  };
  for (const std::vector<double> &levels : own)
    for (const double level : levels)
      if (!has_level(pressures, level))
        pressures.push_back(level);
  std::sort(pressures.rbegin(), pressures.rend());
  stop_at_lid();
  if (complete_levels(sources, own, pressures))
    return;
  pressures = common_levels(own);
  stop_at_lid();
  sources[0].origin.warnings.emplace_back("the variables differ both in their levels and in their grids, so "
                                          "only the levels that they share are used.");
}

void WeatherSurvey::describe_humidity(const WeatherParameters &parameters)
{
  const std::vector<double> own = humidity->filled_levels();
  std::vector<double> lacking;
  std::copy_if(pressures.begin(), pressures.end(), std::back_inserter(lacking),
               [&](double level) { return level > top_of_vapour && !has_level(own, level); });
  if (!lacking.empty())
    humidity->origin.warnings.push_back(
        text("it lacks the levels ", listed(lacking),
             " hPa, where it is made up from its other levels. Add them if you can."));
  if (humidity->quantity != Quantity::relative_humidity)
    return;
  const Phase of_file = humidity->field().phase;
  phase = parameters.phase != Phase::unstated ? parameters.phase
          : of_file != Phase::unstated        ? of_file
                                              : Phase::mixed;
  humidity->origin.report += text(phase == Phase::water ? ", over water"
                                  : phase == Phase::ice ? ", over ice below 0 °C"
                                                        : ", over a blend of water and ice",
                                  parameters.phase != Phase::unstated ? " (as set)"
                                  : of_file != Phase::unstated        ? " (by its label or its producer)"
                                                               : " (assumed; see Case/Weather/Saturation)");
}
} // namespace bora::internal
