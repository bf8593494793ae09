#pragma once

#include "dates_and_units/calendar.h"

namespace bora::internal
{
/// The meaning of a time coordinate's values. Its units are like CF's "hours since 1900-01-01 00:00" or
/// CDO's "day as %Y%m%d.%f".
class TimeAxis
{
public:
  TimeAxis(const std::string &units, const Calendar &calendar);

  /// Whether @p units have one of those two forms, be they readable or not.
  static bool has_date_form(const std::string &units);

  /// The length of the unit in seconds, if it has a fixed one. That needs no epoch.
  std::optional<double> unit_seconds() const { return unit; }

  /// The time of @p value as the calendar counts it, if the units are understood and the date exists.
  std::optional<double> seconds(double value) const;

private:
  std::optional<double> after_months(Date date, double months) const;
  std::optional<double> from_digits(double value) const;

  Calendar calendar;
  std::optional<double> unit;
  int months_per_unit = 0;
  std::optional<Date> epoch;
  std::string digits; ///< The pattern that follows "as".
};
} // namespace bora::internal
