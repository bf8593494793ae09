#include "input/time_axis.h"

#include <bora/base/constants.h>

#include "text/spelling.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <sstream>

namespace bora::internal
{
namespace
{
constexpr int last_year = 9999;

struct Date
{
  int year = 0;
  int month = 1;
  int day = 1;
  double seconds = 0; ///< Since the day began; any number.
};

std::optional<Calendar> find_calendar(const std::string &name)
{
  const std::map<std::string, Calendar> calendars{
      {"", Calendar::mixed},           {"standard", Calendar::mixed},
      {"gregorian", Calendar::mixed},  {"proleptic_gregorian", Calendar::gregorian},
      {"julian", Calendar::julian},    {"noleap", Calendar::no_leap},
      {"365_day", Calendar::no_leap},  {"all_leap", Calendar::all_leap},
      {"366_day", Calendar::all_leap}, {"360_day", Calendar::equal_months}};
  const auto found = calendars.find(lower_case(name));
  return found == calendars.end() ? std::optional<Calendar>() : found->second;
}

int month_length(Calendar calendar, int year, int month)
{
  if (calendar == Calendar::equal_months)
    return 30;
  const bool is_mixed = calendar == Calendar::mixed;
  bool is_leap = calendar == Calendar::all_leap;
  if (calendar == Calendar::julian || (is_mixed && year < 1582))
    is_leap = year % 4 == 0;
  else if (is_mixed || calendar == Calendar::gregorian)
    is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (is_mixed && year == 1582 && month == 10)
    return 21; // The Gregorian reform; old NCEP files count from the year 1.
  constexpr std::array<int, 12> lengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return lengths[month - 1] + (is_leap && month == 2 ? 1 : 0);
}

void add_months(Date &date, int months)
{
  const int total = 12 * date.year + date.month - 1 + months;
  date.year = static_cast<int>(std::floor(total / 12.));
  date.month = total - 12 * date.year + 1;
}

/// Reads "1900-1-1", followed perhaps by a time and a time zone.
std::optional<Date> parse_date(std::string text)
{
  std::replace(text.begin(), text.end(), 't', ' ');
  std::istringstream stream(text);
  Date date;
  char dash = 0;
  if (!(stream >> date.year >> dash >> date.month) || dash != '-')
    return {};
  if (stream.peek() == '-' && !(stream >> dash >> date.day))
    return {};
  if (date.year < 0 || date.year > last_year || date.month < 1 || date.month > 12 || date.day < 1 ||
      date.day > 31)
    return {};

  const auto read_clock = [&] {
    double seconds = 0;
    double part = 0;
    for (double unit = 3600; stream >> part; unit /= 60) {
      if (unit == 3600 && part >= 100) // A zone such as 0530.
        part = std::floor(part / 100) + std::fmod(part, 100) / 60;
      seconds += unit * part;
      if (stream.peek() != ':')
        break;
      stream.get();
    }
    return seconds;
  };
  date.seconds = read_clock();
  char sign = 0;
  if (stream >> sign && (sign == '+' || sign == '-'))
    date.seconds -= (sign == '+' ? 1 : -1) * read_clock();
  return date;
}
} // namespace

TimeAxis::TimeAxis(const std::string &units, const std::string &calendar) : calendar(find_calendar(calendar))
{
  std::istringstream stream(lower_case(units));
  std::string since;
  stream >> unit >> since;
  std::getline(stream, epoch);
  if (unit.size() > 1 && unit.back() == 's')
    unit.pop_back();
}

std::optional<double> TimeAxis::unit_seconds() const
{
  const std::map<std::string, double> lengths{{"s", 1},
                                              {"sec", 1},
                                              {"second", 1},
                                              {"min", 60},
                                              {"minute", 60},
                                              {"h", 3600},
                                              {"hr", 3600},
                                              {"hour", 3600},
                                              {"d", seconds_per_day},
                                              {"day", seconds_per_day}};
  const auto found = lengths.find(unit);
  return found == lengths.end() ? std::optional<double>() : found->second;
}

std::string TimeAxis::date(double value) const
{
  const std::optional<Date> start = parse_date(epoch);
  if (!start || !calendar)
    return "";
  Date date = *start;
  if (const std::optional<double> seconds = unit_seconds())
    date.seconds += value * *seconds;
  else if (unit == "month" && std::abs(value) < 12 * last_year) {
    add_months(date, static_cast<int>(std::floor(value)));
    date.seconds +=
        (value - std::floor(value)) * month_length(*calendar, date.year, date.month) * seconds_per_day;
  } else
    return "";
  if (!(std::abs(date.seconds) < last_year * 366 * seconds_per_day))
    return "";

  const double days = std::floor(std::round(date.seconds) / seconds_per_day);
  const int second = static_cast<int>(std::round(date.seconds) - days * seconds_per_day);
  const auto length = [&] { return month_length(*calendar, date.year, date.month); };
  constexpr int reformed_month = 21;
  constexpr int skipped_days = 10;
  if (length() == reformed_month && date.day > 4)
    date.day -= skipped_days;
  date.day += static_cast<int>(days);
  for (; date.day < 1; date.day += length())
    add_months(date, -1);
  for (; date.day > length(); add_months(date, 1))
    date.day -= length();
  if (length() == reformed_month && date.day > 4)
    date.day += skipped_days;
  if (date.year < 1 || date.year > last_year)
    return "";

  // A model calendar's 30 February would make the output's time axis unreadable.
  date.day = std::min(date.day, month_length(Calendar::gregorian, date.year, date.month));
  std::array<char, 80> buffer{};
  std::snprintf(buffer.data(), buffer.size(), "%04d-%02d-%02d %02d:%02d:%02d", date.year, date.month,
                date.day, second / 3600, second / 60 % 60, second % 60);
  return buffer.data();
}
} // namespace bora::internal
