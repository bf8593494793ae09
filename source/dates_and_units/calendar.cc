#include "dates_and_units/calendar.h"

#include <bora/base/constants.h>

#include "dates_and_units/units.h"
#include "text/spelling.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

namespace bora::internal
{
namespace
{
constexpr Date first_gregorian_day{1582, 10, 15};

/// By so much the Julian count of days since the year 0 is ahead of the Gregorian count.
constexpr double julian_lead = 2 * seconds_per_day;
} // namespace

std::string Date::spelled() const
{
  const auto whole = static_cast<int>(std::lround(second));
  std::array<char, 80> buffer{};
  std::snprintf(buffer.data(), buffer.size(), "%04d-%02d-%02d %02d:%02d:%02d", year, month, day, whole / 3600,
                whole / 60 % 60, whole % 60);
  return buffer.data();
}

Date Date::months_later(int n) const
{
  const int total = 12 * year + month - 1 + n;
  const auto later_year = static_cast<int>(std::floor(total / 12.));
  return {later_year, total - 12 * later_year + 1, 1, 0};
}

Calendar::Calendar(const Months &lengths, std::optional<int> leap_year, int leap_month)
    : lengths(lengths), leap_years(leap_year ? LeapYears::every_fourth : LeapYears::none),
      first_leap_year((leap_year.value_or(0) % 4 + 4) % 4), leap_month(leap_month)
{
}

Calendar Calendar::with(LeapYears rule) const
{
  Calendar other = *this;
  other.leap_years = rule;
  return other;
}

std::optional<Calendar> Calendar::named(const std::string &name)
{
  const auto is_among = [plain = plain_units(name)](std::initializer_list<const char *> names) {
    return std::find(names.begin(), names.end(), plain) != names.end();
  };
  Calendar calendar;
  if (is_among({"prolepticgregorian", "tai", "utc"}))
    return calendar;
  if (is_among({"", "standard", "gregorian", "julian"})) {
    calendar.has_year_zero = false;
    return calendar.with(is_among({"julian"}) ? LeapYears::every_fourth : LeapYears::reformed);
  }
  if (is_among({"allleap", "366day", "366days"}))
    calendar.lengths[1] = 29;
  else if (is_among({"360day", "360days", "360", "thirtydaymonths"}))
    calendar.lengths.fill(30);
  else if (!is_among({"noleap", "365day", "365days"}))
    return {};
  return calendar.with(LeapYears::none);
}

double Calendar::days_before(int year) const
{
  double days = 1. * year * std::accumulate(lengths.begin(), lengths.end(), 0);
  if (leap_years != LeapYears::none)
    days += std::ceil((year - first_leap_year) / 4.);
  if (leap_years == LeapYears::gregorian)
    days += std::ceil(year / 400.) - std::ceil(year / 100.);
  return days;
}

int Calendar::month_length(int year, int month) const
{
  const bool is_leap_year =
      days_before(year + 1) - days_before(year) > std::accumulate(lengths.begin(), lengths.end(), 0);
  return lengths[month - 1] + (is_leap_year && month == leap_month ? 1 : 0);
}

std::optional<double> Calendar::seconds(Date date) const
{
  if (leap_years == LeapYears::reformed) {
    const double reform = *Calendar().seconds(first_gregorian_day);
    if (const auto late = Calendar().seconds(date); late && *late - date.second >= reform)
      return late;
    const std::optional<double> early = with(LeapYears::every_fourth).seconds(date);
    if (early && *early - date.second - julian_lead < reform)
      return *early - julian_lead;
    return {};
  }
  if (date.year < 0 && !has_year_zero)
    ++date.year;
  if (date.month < 1 || date.month > 12 || date.day < 1 || date.day > month_length(date.year, date.month))
    return {};
  double days = days_before(date.year) + date.day - 1;
  for (int month = 1; month < date.month; ++month)
    days += month_length(date.year, month);
  return days * seconds_per_day + date.second;
}

Date Calendar::date(double seconds) const
{
  seconds = std::round(seconds);
  if (leap_years == LeapYears::reformed)
    return seconds >= *Calendar().seconds(first_gregorian_day)
               ? Calendar().date(seconds)
               : with(LeapYears::every_fourth).date(seconds + julian_lead);
  const double days = std::floor(seconds / seconds_per_day);
  Date date{static_cast<int>(days / (days_before(400) / 400)) + 1, 1, 1, seconds - days * seconds_per_day};
  while (days_before(date.year) > days)
    --date.year;
  date.day += static_cast<int>(days - days_before(date.year));
  for (; date.day > month_length(date.year, date.month); ++date.month)
    date.day -= month_length(date.year, date.month);
  return date;
}

bool Calendar::covers(double time) const
{
  return time >= *seconds({1, 1, 1}) && time < *seconds({10000, 1, 1}) - 1;
}

Date real_date(Date date)
{
  while (date.day > 1 && !Calendar().seconds(date))
    --date.day;
  return date;
}
} // namespace bora::internal
