#pragma once

#include "dates_and_units/calendar.h"

namespace bora::internal
{
/// A date that is asked for.
struct DateChoice
{
  /// The last part that was given: "2017-01" stands for any time in that month.
  enum class Period
  {
    year,
    month,
    day,
    hour,
    minute,
    instant
  };

  Date date; ///< The period's beginning.
  Period period = Period::instant;
  double precision = 0; ///< In s, for a date that itself comes from a file.
};

/// Reads a date as people type it and as CF's time units give it: "2024-01-01 06:00 UTC", "2024-1-1 6:00",
/// "2024010106", "2024-01-01T07:00+01:00", "1 Jan 2024 06Z". Forms such as "01/02/2024" mean different days
/// in different countries, and give nothing. Whether the day exists is for a Calendar to say.
std::optional<DateChoice> parse_date(const std::string &words);

/// The date in a @p parameter, or nothing if it is empty. Throws InputError if its form is wrong.
std::optional<DateChoice> date_parameter(const std::string &words, const std::string &parameter);
} // namespace bora::internal
