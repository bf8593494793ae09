#include "formats/grib_meaning.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <cmath>

namespace bora::internal::grib
{
namespace
{
long code(const GribMessage &message, const char *key, long if_absent)
{
  return message.has(key) ? message.integer(key) : if_absent;
}

/// Such as "0_3_6".
std::string wmo_code(const GribMessage &message)
{
  return message.integer("edition") == 1
             ? message.word("indicatorOfParameter")
             : text(message.integer("discipline"), "_", message.integer("parameterCategory"), "_",
                    message.integer("parameterNumber"));
}

/// The middle of a layer, in m. Without a bottom, that is twice as deep as its top.
double depth_of(const GribMessage &message)
{
  const auto edge = [&](const char *surface, const char *centimetres) -> std::optional<double> {
    if (message.integer("edition") == 1)
      return message.has(centimetres) ? std::optional(message.number(centimetres) / 100) : std::nullopt;
    const std::string value = text("scaledValueOf", surface, "FixedSurface");
    if (!message.has(value.c_str()))
      return {};
    return message.number(value.c_str()) /
           std::pow(10., message.number(text("scaleFactorOf", surface, "FixedSurface").c_str()));
  };
  const double top = edge("First", "topLevel").value_or(0);
  return level_type(message) == "depthBelowLand"
             ? top
             : (top + edge("Second", "bottomLevel").value_or(3 * top)) / 2;
}

std::optional<double> seconds_at(const GribMessage &message, const char *date_key, const char *time_key)
try {
  const auto day = static_cast<int>(message.integer(date_key));
  const auto clock = static_cast<int>(message.integer(time_key));
  const int minutes = clock / 100 * 60 + clock % 100;
  const auto seconds = Calendar().seconds({day / 10000, day / 100 % 100, day % 100, 60. * minutes});
  return seconds && Calendar().covers(*seconds) ? seconds : std::nullopt;
} catch (const InputError &) {
  return {};
}

/// The forecast's start, and the message's time of validity. There is no end without a start.
std::array<std::optional<double>, 2> start_and_end(const GribMessage &message)
{
  const std::optional<double> start = seconds_at(message, "dataDate", "dataTime");
  return {start, start ? seconds_at(message, "validityDate", "validityTime") : std::nullopt};
}

/// The length in s of the time that a message sums up, which has an @p end, in a forecast with a @p start.
double interval_of(const GribMessage &message, double start, double end)
{
  const bool is_first_edition = message.integer("edition") == 1;
  const long range = code(message, "timeRangeIndicator", 0);
  if (is_first_edition ? range < 2 || range > 5 : !message.has("lengthOfTimeRange"))
    return 0;
  // Code table 4 of edition 1, and 4.4 of edition 2.
  const std::map<long, double> units{{0, 60},
                                     {1, 3600},
                                     {2, 86400},
                                     {10, 10800},
                                     {11, 21600},
                                     {12, 43200},
                                     {13, is_first_edition ? 900 : 1},
                                     {14, 1800},
                                     {254, 1}};
  const auto unit = units.find(code(message, "indicatorOfUnitOfTimeRange", 1));
  const auto count = static_cast<double>(code(message, is_first_edition ? "P1" : "forecastTime", 0));
  return unit == units.end() && count != 0
             ? 0
             : std::max(end - start - (count == 0 ? 0 : count * unit->second), 0.);
}
} // namespace

DataFile::Entry entry_of(const GribMessage &message)
{
  const std::string name = message.word("shortName");
  const std::string code = wmo_code(message);
  const bool is_relief = code == "2_0_7" || (code == "0_3_6" && level_type(message) == "surface");
  const std::string standard_name = is_relief                         ? "surface_altitude"
                                    : is_among(code, "0_1_93 0_1_94") ? "relative_humidity"
                                                                      : message.word("cfName");
  return {name.empty() || name == "unknown" || name == "~" ? "var" + code : name, standard_name};
}

std::string level_type(const GribMessage &message)
{
  const std::string type = message.word("typeOfLevel");
  // DWD gives its ground as the layer from the surface to sea level. ECMWF keeps its own on model level 1.
  if ((message.integer("edition") == 2 && code(message, "typeOfFirstFixedSurface", 0) == 1 &&
       code(message, "typeOfSecondFixedSurface", 0) == 101) ||
      (type == "hybrid" && is_among(message.word("shortName"), "z lnsp") && code(message, "level", 0) == 1))
    return "surface";
  return type == "isobaricInhPa" || type == "isobaricInPa" ? "isobaric" : type;
}

bool is_soil(const std::string &level_type)
{
  return level_type == "depthBelowLandLayer" || level_type == "depthBelowLand";
}

double level_of(const GribMessage &message)
{
  if (is_soil(level_type(message)))
    return depth_of(message);
  if (level_type(message) != "isobaric")
    return message.has("level") ? message.number("level") : 0;
  if (message.integer("edition") == 1)
    return message.number("level") / (message.word("typeOfLevel") == "isobaricInPa" ? 100 : 1);
  // The key `level` drops the fractions of a hectopascal.
  const char *scale = "scaleFactorOfFirstFixedSurface";
  return message.number("scaledValueOfFirstFixedSurface") /
         std::pow(10., 2 + (message.has(scale) ? message.number(scale) : 0));
}

RecordTime time_of(const GribMessage &message)
{
  const auto [start, end] = start_and_end(message);
  if (!end)
    return {};
  RecordTime time{end, 0, {}, *end - *start};
  if (const double half = interval_of(message, *start, *end) / 2; statistic_of(message) == "mean") {
    time.mean_from = -2 * half;
    time.lead -= half;
    time.move_to_middle();
  } else if (statistic_of(message) == "sum")
    time.mean_from = -2 * half;
  return time;
}

std::string statistic_of(const GribMessage &message)
{
  const std::string kind = message.has("marsType") ? message.word("marsType") : message.word("dataType");
  // Code tables 4.7 and 4.3.
  static const std::map<long, const char *> derived{{5, "index of anomalies"},
                                                    {7, "interquartile range"},
                                                    {8, "least of an ensemble"},
                                                    {9, "greatest of an ensemble"}};
  const long of_ensemble = code(message, "derivedForecast", 0);
  const long process = code(message, "typeOfGeneratingProcess", 0);
  if (derived.count(of_ensemble) > 0)
    return derived.at(of_ensemble);
  if ((of_ensemble > 1 && of_ensemble != 6) || kind == "es")
    return "spread of an ensemble";
  if (process == 6 || process == 7 || is_among(kind, "ea ef"))
    return "error";
  if (process == 20 || is_among(kind, "4i ai"))
    return "increment";
  if (message.has("probabilityType") || kind == "ep")
    return "probability";
  if (const long percentile = code(message, "percentileValue", 50); percentile != 50)
    return text("percentile ", percentile);
  const std::string type = message.word("stepType");
  static const std::map<std::string, const char *> over_time{
      {"instant", ""}, {"accum", "sum"}, {"max", "maximum"}, {"min", "minimum"}};
  return type.rfind("avg", 0) == 0 ? "mean" : over_time.count(type) > 0 ? over_time.at(type) : type;
}

std::string member_of(const GribMessage &message)
{
  if (message.has("derivedForecast") || message.word("dataType") == "em")
    return "mean";
  if (message.has("percentileValue"))
    return "median";
  return message.has("number") ? message.word("number") : "";
}

std::vector<std::string> traits_of(const GribMessage &message)
{
  std::vector<std::string> traits;
  for (const char *key :
       {"centre", "generatingProcessIdentifier", "typeOfGeneratingProcess", "expver", "class", "stream",
        "productionStatusOfProcessedData", "constituentType", "aerosolType"})
    traits.push_back(text(key, " = ", message.has(key) ? message.word(key) : "none"));
  const auto [start, end] = start_and_end(message);
  traits.push_back(end ? text("over ", interval_of(message, *start, *end) / 3600, " h") : "without a date");
  return traits;
}

Phase phase_of(const GribMessage &message)
{
  const std::string code = wmo_code(message);
  if (code == "0_1_93" || code == "0_1_94")
    return code == "0_1_93" ? Phase::water : Phase::ice;
  if (message.word("centre") != "kwbc")
    return phase_of_producer(message.word("centre"));
  // NCEP's regional models, by their numbers in its table A.
  return is_among(message.word("generatingProcessIdentifier"), "83 84 85 86 89 105 110 111 112 116 140")
             ? Phase::water
             : Phase::mixed;
}
} // namespace bora::internal::grib
