#include "formats/netcdf_times.h"

#include "dates_and_units/time_axis.h"
#include "dates_and_units/units.h"
#include "formats/netcdf_encoding.h"
#include "text/spelling.h"

#include <netcdf.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;
using Dimensions = std::vector<NetcdfSource::Dimension>;

/// The coordinate of that @p kind that says most clearly what it is.
const Variable *clearest(const NetcdfSource &file, const std::vector<Coordinate> &coordinates, AxisKind kind)
{
  const Variable *best = nullptr;
  int best_score = -1;
  for (const auto &[variable, its_kind] : coordinates) {
    const int score = (variable->name == "valid_time" ? 8 : 0) +
                      (TimeAxis::has_date_form(file.attribute(*variable, "units")) ? 2 : 0) +
                      (file.attribute(*variable, "standard_name") == "time" ? 1 : 0) +
                      (variable->dimensions.empty() ? 0 : 4);
    if (its_kind == kind && score > best_score) {
      best = variable;
      best_score = score;
    }
  }
  return best;
}

std::optional<Calendar> calendar_of(const NetcdfSource &file, const Variable &time)
{
  const std::vector<double> lengths = file.numbers(time, "month_lengths").values;
  if (lengths.empty())
    return Calendar::named(file.attribute(time, "calendar"));
  const std::vector<double> year = file.numbers(time, "leap_year").values;
  const std::vector<double> month = file.numbers(time, "leap_month").values;
  const auto all_within = [](const std::vector<double> &values, double lowest, double highest) {
    return std::all_of(values.begin(), values.end(), [&](double v) { return v >= lowest && v <= highest; });
  };
  Calendar::Months months{};
  if (lengths.size() != months.size() || !all_within(lengths, 1, 99) || !all_within(year, -1e6, 1e6) ||
      !all_within(month, 1, 12))
    return {};
  std::transform(lengths.begin(), lengths.end(), months.begin(),
                 [](double n) { return static_cast<int>(n); });
  return Calendar(months, year.empty() ? std::nullopt : std::optional(static_cast<int>(year[0])),
                  month.empty() ? 2 : static_cast<int>(month[0]));
}

/// The Climate Data Store's monthly means have a `date` of whole numbers such as 20240201.
std::string time_units(const NetcdfSource &file, const Variable &time)
{
  const std::string units = file.attribute(time, "units");
  const bool has_digits =
      lower_case(units) == "yyyymmdd" || (lower_case(time.name) == "date" && (units.empty() || units == "1"));
  return has_digits ? "day as %Y%m%d" : units;
}

/// The values of @p variable for every combination of @p dimensions, which include its own.
std::vector<double> spread(const std::vector<double> &values, const Variable &variable,
                           const Dimensions &dimensions, std::size_t n_records)
{
  std::vector<double> all(n_records);
  for (std::size_t record = 0; record < n_records; ++record) {
    std::size_t index = 0;
    for (const NetcdfSource::Dimension &own : variable.dimensions) {
      std::size_t rest = record;
      for (std::size_t d = dimensions.size() - 1; dimensions[d].id != own.id; --d)
        rest /= dimensions[d].length;
      index = index * own.length + rest % own.length;
    }
    all[record] = values[index];
  }
  return all;
}

/// Half the gap between @p value and the next number that the variable could hold.
double rounding(const Variable &variable, double value)
{
  return variable.type == NC_FLOAT && value != 0 ? std::ldexp(1., std::ilogb(value) - 24) : 0;
}

void add_bounds(const NetcdfSource &file, const Variable &time, const TimeAxis &axis,
                std::vector<RecordTime> &records)
{
  const Variable *bounds = file.find(file.attribute(time, "bounds"), time);
  if (bounds == nullptr)
    return;
  const std::vector<double> values = NetcdfEncoding::read_coordinate(file, *bounds);
  for (std::size_t i = 0; i < records.size() && values.size() == 2 * records.size(); ++i) {
    const std::optional<double> first = axis.seconds(values[2 * i]);
    const std::optional<double> second = axis.seconds(values[2 * i + 1]);
    if (first && second && records[i].seconds) {
      records[i].mean_from = std::min(*first, *second) - *records[i].seconds;
      records[i].mean_until = std::max(*first, *second) - *records[i].seconds;
    }
  }
}

/// NCL keeps the start of a forecast in an attribute, and its lead too if there is only one. Returns any
/// fault.
std::string add_ncl_dates(const NetcdfSource &file, const Variable &field, std::vector<RecordTime> &records)
{
  const std::string words = file.attribute(field, "initial_time");
  if (words.empty())
    return "";
  const std::optional<Date> date = ncl_date(words);
  const std::optional<double> start = date ? Calendar().seconds(*date) : std::nullopt;
  const std::vector<double> lead = file.numbers(field, "forecast_time").values;
  const std::optional<Conversion> unit = unit_conversion(file.attribute(field, "forecast_time_units"), "s");
  const bool has_lead = lead.size() == 1 && lead[0] != 0;
  if (has_lead && unit)
    records[0].lead = unit->factor * lead[0];
  const auto is_date = [&](const RecordTime &record) { return Calendar().covers(*start + record.lead); };
  if (!start || (has_lead && !unit) || !std::all_of(records.begin(), records.end(), is_date))
    return text("its initial_time is ", cited(words), has_lead ? ", with a forecast_time" : "");
  for (RecordTime &record : records)
    record.seconds = *start + record.lead;
  return "";
}
} // namespace

NetcdfTimes::NetcdfTimes(const NetcdfSource &file, const Variable &field,
                         const std::vector<Coordinate> &coordinates)
{
  const Variable *valid = clearest(file, coordinates, AxisKind::time);
  const Variable *start = clearest(file, coordinates, AxisKind::reference_time);
  const Variable *lead = clearest(file, coordinates, AxisKind::lead);
  const auto spans = [](const Variable *variable, int id) {
    return variable != nullptr && std::any_of(variable->dimensions.begin(), variable->dimensions.end(),
                                              [&](const auto &dimension) { return dimension.id == id; });
  };
  // A time that stays the same along the leads is the start, whatever its name.
  const bool adds_lead =
      lead != nullptr &&
      (valid == nullptr ||
       (!lead->dimensions.empty() && !spans(valid, lead->dimensions[0].id) &&
        (lead->dimensions[0].length > 1 ||
         (valid->name != "valid_time" && file.attribute(*valid, "standard_name") != "time"))));
  const Variable *time = valid != nullptr ? valid : start;

  double size = 1;
  for (const NetcdfSource::Dimension &dimension : field.dimensions)
    if (spans(time, dimension.id) || spans(lead, dimension.id) ||
        (time == nullptr && lower_case(dimension.name) == "time")) {
      dimensions.push_back(dimension);
      size *= static_cast<double>(dimension.length);
    }
  constexpr double most_times = 1e7;
  if (size > most_times)
    file.refuse(field, "it has ", size, " times, above the limit of ", most_times,
                ". Use a file with fewer.");
  records.resize(static_cast<std::size_t>(size));
  const auto read = [&](const Variable &variable) {
    return spread(NetcdfEncoding::read_coordinate(file, variable), variable, dimensions, records.size());
  };
  if (lead != nullptr) {
    const double unit = unit_conversion(file.attribute(*lead, "units"), "s")->factor;
    const std::vector<double> leads = read(*lead);
    for (std::size_t i = 0; i < records.size(); ++i)
      records[i].lead = unit * leads[i];
  }
  if (time == nullptr) {
    date_fault = add_ncl_dates(file, field, records);
    return;
  }

  const std::optional<Calendar> known = calendar_of(file, *time);
  calendar = known.value_or(Calendar());
  const TimeAxis axis(time_units(file, *time), calendar);
  const std::vector<double> values = read(*time);
  // Leap seconds are not counted.
  const double least_precision = lower_case(file.attribute(*time, "calendar")) == "utc" ? 30 : 0;
  if (!known)
    date_fault = text("the calendar ", cited(file.attribute(*time, "calendar")), " is unknown");
  for (std::size_t i = 0; i < records.size(); ++i) {
    RecordTime &record = records[i];
    if (std::isnan(values[i]) || std::isnan(record.lead))
      file.refuse(std::isnan(values[i]) ? *time : *lead, "its entry ", i,
                  " (from 0) is missing, which a coordinate does not allow. Use a complete file.");
    const double shift = adds_lead ? record.lead : 0;
    if (const std::optional<double> unit = axis.unit_seconds()) {
      record.elapsed = values[i] * *unit + shift;
      record.precision = least_precision + rounding(*time, values[i]) * *unit;
    }
    if (const auto seconds = axis.seconds(values[i]); seconds && calendar.covers(*seconds + shift))
      record.seconds = *seconds + shift;
    else if (date_fault.empty())
      date_fault = text("'", time->name, "' has the value ", values[i], " in the units ",
                        cited(file.attribute(*time, "units")));
  }
  if (!date_fault.empty())
    for (RecordTime &record : records)
      record.seconds.reset();
  else if (!adds_lead)
    add_bounds(file, *time, axis, records);
}
} // namespace bora::internal
