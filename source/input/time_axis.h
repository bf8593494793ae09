#pragma once

#include <optional>
#include <string>

namespace bora::internal
{
/// The calendars of the CF conventions.
enum class Calendar
{
  mixed, ///< Julian until 1582, then Gregorian.
  gregorian,
  julian,
  no_leap,
  all_leap,
  equal_months
};

/// The meaning of a CF time coordinate, whose units are like "hours since 1900-01-01 00:00".
class TimeAxis
{
public:
  /// An empty @p calendar is the standard one.
  TimeAxis(const std::string &units, const std::string &calendar);

  /// The length of the unit in seconds, if it is a known one of fixed length.
  std::optional<double> unit_seconds() const;

  /// The date of @p value as "2011-01-15 12:00:00" (UTC), or "" if units or calendar are not understood.
  std::string date(double value) const;

private:
  std::string unit;
  std::string epoch;
  std::optional<Calendar> calendar;
};
} // namespace bora::internal
