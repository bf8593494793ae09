#include <bora/base/errors.h>

#include "formats/grib_grid.h"
#include "formats/stored_field.h"
#include "text/spelling.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace bora::internal
{
namespace
{
/// What tells one message of a variable from another.
struct Record
{
  std::size_t message;
  double valid; ///< As Calendar counts.
  double lead;  ///< s
  double level; ///< hPa for a pressure.
  std::string member;
};

/// ecCodes's names for the WMO's codes and the centres' own; the code itself where it has none.
std::string variable_name(const GribMessage &message)
{
  std::string name = message.word("shortName");
  if (!name.empty() && name != "unknown" && name != "~")
    return name;
  return message.integer("edition") == 1
             ? text("var", message.integer("indicatorOfParameter"))
             : text("var", message.integer("discipline"), "_", message.integer("parameterCategory"), "_",
                    message.integer("parameterNumber"));
}

/// Pressures have two types, for hPa and for Pa.
std::string level_type(const GribMessage &message)
{
  const std::string type = message.word("typeOfLevel");
  return type == "isobaricInhPa" || type == "isobaricInPa" ? "isobaric" : type;
}

bool is_soil(const std::string &level_type)
{
  return level_type == "depthBelowLandLayer" || level_type == "depthBelowLand";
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

double time_of(const GribMessage &message, const char *date_key, const char *time_key,
               const std::string &file)
{
  const auto day = static_cast<int>(message.integer(date_key));
  const auto clock = static_cast<int>(message.integer(time_key));
  const int minutes = clock / 100 * 60 + clock % 100;
  const auto seconds = Calendar().seconds({day / 10000, day / 100 % 100, day % 100, 60. * minutes});
  if (!seconds || !Calendar().covers(*seconds))
    throw InputError(
        text(file, ": a message has the date ", day, ", which does not exist. Use an undamaged file."));
  return *seconds;
}

std::string statistic_of(const GribMessage &message)
{
  constexpr long first_spread = 2; // In code table 4.7, after the two means.
  constexpr long last_spread = 5;
  const long derived = message.has("derivedForecast") ? message.integer("derivedForecast") : 0;
  if ((derived >= first_spread && derived <= last_spread) || message.word("dataType") == "es")
    return "standard_deviation";
  const std::string type = message.word("stepType");
  return type == "instant" ? "" : type.rfind("avg", 0) == 0 ? "mean" : type;
}

class GribField : public StoredField
{
public:
  GribField(std::shared_ptr<const GribIndex> file, const std::string &file_name, std::vector<Record> records)
      : index(std::move(file))
  {
    const GribMessage first = index->header(records[0].message);
    name = text(file_name, ", variable '", variable_name(first), "'");
    units = first.word("units") == "unknown" ? "" : first.word("units");
    statistic = statistic_of(first);
    missing_rule = "the message's bitmap";
    layout.emplace(first);
    columns = layout->columns;
    rows = layout->rows;
    projection = layout->projection;
    if (!columns.empty())
      grid = projection.empty() ? Grid::longitude_latitude : Grid::projected;
    if (first.has("uvRelativeToGrid"))
      wind_axes = first.integer("uvRelativeToGrid") != 0 ? WindAxes::grid : WindAxes::east_and_north;
    if (grid != Grid::longitude_latitude)
      grid_description = first.word("gridType") == "sh"
                             ? "spherical harmonics"
                             : "a grid of the type " + cited(first.word("gridType"));

    std::set<double> distinct_levels;
    std::set<std::string> members;
    for (const Record &record : records) {
      distinct_levels.insert(record.level);
      members.insert(record.member);
    }
    describe_levels(level_type(first), distinct_levels);
    member = records[0].member;
    if (members.size() > 1)
      fault = text("it holds ", members.size(),
                   " members of an ensemble. Select one (grib_copy -w number=0, from libeccodes-tools).");

    std::stable_sort(records.begin(), records.end(), [](const Record &a, const Record &b) {
      return std::pair(a.valid, a.lead) < std::pair(b.valid, b.lead);
    });
    times.clear();
    for (const Record &record : records) {
      if (times.empty() || times.back().seconds != record.valid || times.back().lead != record.lead)
        times.push_back({record.valid, 0, {}, record.lead});
      const auto level = std::distance(distinct_levels.begin(), distinct_levels.find(record.level));
      messages.insert({{times.size() - 1, level}, record.message});
    }
  }

  bool has_record(std::size_t time, std::size_t level) const override
  {
    return messages.count({time, level}) > 0;
  }

  std::vector<double> read(std::size_t time, std::size_t level) const override
  {
    std::vector<double> values = layout->by_rows(index->message(messages.at({time, level})).values());
    if (values.empty())
      throw InputError(text(name, ": its values do not fit its grid. Use a whole, undamaged field."));
    return values;
  }

private:
  void describe_levels(const std::string &type, const std::set<double> &values)
  {
    if (type == "isobaric")
      levels = {Levels::Kind::pressure, {values.begin(), values.end()}};
    else if (is_soil(type))
      levels = {Levels::Kind::soil, {values.begin(), values.end()}, "in the soil"};
    else if (type == "surface")
      levels = {Levels::Kind::ground};
    else if (type == "hybrid" || type == "sigma" || type == "generalVerticalLayer")
      levels = {Levels::Kind::other, {}, text("on model levels (", type, ")")};
    else
      levels = {Levels::Kind::other, {}, "on levels of the type " + cited(type)};
    if (levels.pressures.empty() && values.size() > 1)
      fault = text("it has ", values.size(), " levels that are no pressures. Select one (grib_copy -w).");
  }

  std::shared_ptr<const GribIndex> index;
  std::optional<GribGrid> layout;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> messages; ///< By time and level.
};

class GribFile : public DataFile
{
public:
  explicit GribFile(const std::string &path) : index(std::make_shared<GribIndex>(path))
  {
    name = path;
    std::map<std::string, std::size_t> known;
    for (std::size_t i = 0; i < index->size(); ++i) {
      const GribMessage message = index->header(i);
      const std::string variable = variable_name(message);
      const auto [entry, is_new] =
          known.emplace(text(variable, " ", level_type(message), " ", statistic_of(message), " ",
                             message.word("md5GridSection")),
                        entries.size());
      if (is_new) {
        entries.push_back({variable, message.word("cfName")});
        records.emplace_back();
      }
      const double valid = time_of(message, "validityDate", "validityTime", name);
      records[entry->second].push_back({i, valid, valid - time_of(message, "dataDate", "dataTime", name),
                                        level_of(message),
                                        message.has("number") ? message.word("number") : ""});
    }
  }

  std::shared_ptr<const StoredField> field(std::size_t entry) const override
  {
    return std::make_shared<GribField>(index, name, records[entry]);
  }

private:
  std::shared_ptr<const GribIndex> index;
  std::vector<std::vector<Record>> records; ///< For each entry.
};
} // namespace

std::unique_ptr<DataFile> open_grib(const std::string &name)
{
  return std::make_unique<GribFile>(name);
}
} // namespace bora::internal
