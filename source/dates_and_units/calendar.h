#pragma once

#include <array>
#include <optional>
#include <string>

namespace bora::internal
{
/// A day as a calendar names it, and a time in UTC.
struct Date
{
  int year = 2000;
  int month = 1;
  int day = 1;
  double second = 0; ///< Since the day began. A time zone may push it beyond the day.

  /// Such as "2011-01-15 12:00:00".
  std::string spelled() const;

  /// The first of the month that comes @p n months later.
  Date months_later(int n) const;
};

/// A calendar of the CF conventions (section 4.4). By default the proleptic Gregorian one.
class Calendar
{
public:
  using Months = std::array<int, 12>;

  Calendar() = default;

  /// A file's own calendar. Every fourth year from @p leap_year has a day more in @p leap_month.
  Calendar(const Months &lengths, std::optional<int> leap_year, int leap_month);

  /// The calendar of that name, if there is one. An empty name is the standard calendar.
  static std::optional<Calendar> named(const std::string &name);

  /// The time since the calendar's origin, or nothing if it lacks that day.
  std::optional<double> seconds(Date date) const;

  /// The inverse, to the nearest second, for times that covers() accepts.
  Date date(double seconds) const;

  /// Whether the time lies within the years 1 to 9999.
  bool covers(double time) const;

private:
  enum class LeapYears
  {
    none,
    every_fourth,
    gregorian,
    reformed ///< Every fourth until October 1582, which lost ten days; then Gregorian.
  };

  Calendar with(LeapYears rule) const;
  double days_before(int year) const;
  int month_length(int year, int month) const;

  Months lengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  LeapYears leap_years = LeapYears::gregorian;
  int first_leap_year = 0;
  int leap_month = 2;
  bool has_year_zero = true;
};

/// @p date, or the month's last real day in place of a model calendar's 30 February.
Date real_date(Date date);
} // namespace bora::internal
