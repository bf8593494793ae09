#include "dates_and_units/time_axis.h"

#include <bora/base/constants.h>

#include "dates_and_units/date_text.h"
#include "dates_and_units/units.h"
#include "text/spelling.h"

#include <cmath>

namespace bora::internal
{
namespace
{
struct UnitParts
{
  std::string unit;
  std::string link; ///< Empty if there is no more than a unit.
  std::string rest;
};

UnitParts parts_of(const std::string &units)
{
  const std::string words = lower_case(replaced(units, "\t", " "));
  for (const std::string link : {" since", " after ", " from ", " ref ", "@", " as "})
    if (const std::size_t at = words.find(link); at != std::string::npos)
      return {trimmed(units.substr(0, at)), trimmed(link), trimmed(words.substr(at + link.size()))};
  return {trimmed(units), "", ""};
}
} // namespace

bool TimeAxis::has_date_form(const std::string &units)
{
  const UnitParts parts = parts_of(units);
  return parts.link == "since" || (parts.link == "as" && parts.rest.find('%') != std::string::npos) ||
         (!parts.link.empty() && unit_conversion(parts.unit, "s"));
}

TimeAxis::TimeAxis(const std::string &units, const Calendar &calendar) : calendar(calendar)
{
  const UnitParts parts = parts_of(units);
  if (parts.link == "as") {
    digits = parts.rest;
    return;
  }
  if (const std::optional<DateChoice> start = parse_date(parts.rest))
    epoch = start->date;
  // UDUNITS's month is a twelfth of the tropical year. Files that count months mean those of the calendar.
  const std::string name = replaced(plain_units(parts.unit), "calendar", "");
  months_per_unit = name == "month" || name == "months" ? 1 : name == "year" || name == "years" ? 12 : 0;
  if (const auto conversion = unit_conversion(parts.unit, "s"); conversion && months_per_unit == 0)
    unit = conversion->factor;
}

std::optional<double> TimeAxis::after_months(Date date, double months) const
{
  constexpr double most_months = 1e6;
  if (!(std::abs(months) < most_months))
    return {};
  const auto whole = static_cast<int>(std::floor(months));
  const std::optional<double> first = calendar.seconds(date.months_later(whole));
  const std::optional<double> next = calendar.seconds(date.months_later(whole + 1));
  if (!first || !next)
    return {};
  return *first + (months - whole) * (*next - *first) + (date.day - 1) * seconds_per_day + date.second;
}

std::optional<double> TimeAxis::from_digits(double value) const
{
  if (!(value >= 0 && value < 1e8))
    return {};
  const auto whole = static_cast<int>(value);
  const double fraction = value - whole;
  const std::string pattern = replaced(digits, ".%f", "");
  if (pattern == "%y%m%d")
    return calendar.seconds({whole / 10000, whole / 100 % 100, whole % 100, fraction * seconds_per_day});
  if (pattern == "%y%m" && calendar.seconds({whole / 100, whole % 100}))
    return after_months({whole / 100, whole % 100}, fraction);
  return pattern == "%y" ? after_months({whole}, 12 * fraction) : std::nullopt;
}

std::optional<double> TimeAxis::seconds(double value) const
{
  std::optional<double> time;
  if (!digits.empty())
    time = from_digits(value);
  else if (const std::optional<double> start = epoch ? calendar.seconds(*epoch) : std::nullopt) {
    if (unit)
      time = *start + value * *unit;
    else if (months_per_unit > 0)
      time = after_months(*epoch, value * months_per_unit);
  }
  return time && calendar.covers(*time) ? time : std::nullopt;
}
} // namespace bora::internal
