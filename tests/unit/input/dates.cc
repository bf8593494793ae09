#include "dates_and_units/date_text.h"
#include "dates_and_units/time_axis.h"

#include <gtest/gtest.h>

namespace bora::internal
{
namespace
{
std::string decoded(const std::string &units, const std::string &calendar_name, double value)
{
  const Calendar calendar = Calendar::named(calendar_name).value();
  const std::optional<double> seconds = TimeAxis(units, calendar).seconds(value);
  return seconds ? calendar.date(*seconds).spelled() : "";
}

TEST(TimeAxis, KnowsTheCalendars)
{
  EXPECT_EQ(decoded("hours since 1-1-1 00:00:0.0", "", 17067072), "1948-01-01 00:00:00");
  EXPECT_EQ(decoded("days since 1582-10-04", "", 1), "1582-10-15 00:00:00");
  EXPECT_EQ(decoded("days since -4713-01-01 12:00", "", 2451545), "2000-01-01 12:00:00");
  EXPECT_EQ(decoded("days since 1850-01-01", "noleap", 150 * 365 + 59), "2000-03-01 00:00:00");
  EXPECT_EQ(decoded("days since 1850-01-01", "360_day", -0.25), "1849-12-30 18:00:00");
  EXPECT_EQ(decoded("months since 1958-1-1", "", 25), "1960-02-01 00:00:00");
  EXPECT_EQ(decoded("weeks since 2000-01-01 00:00:00 0:00", "", 2), "2000-01-15 00:00:00");
  EXPECT_EQ(decoded("minutes since 2000-01-01 00:00 +05:30", "", 30), "1999-12-31 19:00:00");
  EXPECT_EQ(decoded("days since 2001-02-29", "", 0), "");
  EXPECT_EQ(decoded("days since 2000-01-01", "", 1e30), "");
  EXPECT_FALSE(Calendar::named("martian"));
}

TEST(Dates, AreTakenAsPeopleTypeThem)
{
  for (const char *words :
       {"2024-02-01 06:00 UTC", "2024-2-1 6:00", "2024020106", "202402010600", "20240201T060000Z",
        "20240201 06", "2024-02-01_06:00:00", "2024/02/01 06h", "2024-02-01-06", "2024-02-01T07:00+01:00",
        "2024-01-31 22:00 -0800", "1 Feb 2024 06Z", "February 1, 2024, 6 am", "06Z01FEB2024",
        "06 UTC 1 February 2024", "2024-Feb-01 06"}) {
    const std::optional<DateChoice> choice = parse_date(words);
    ASSERT_TRUE(choice) << words;
    EXPECT_EQ(Calendar().date(Calendar().seconds(choice->date).value()).spelled(), "2024-02-01 06:00:00")
        << words;
  }
  for (const char *words : {"", "today", "01/02/2024", "2024-13-01", "2024-02-01 25:00", "2024-02-01 06:61",
                            "2024-02-01 06:00 CET", "2024-02-01 06.30", "2024020", "2024-02-", "1 Feb 24"})
    EXPECT_FALSE(parse_date(words)) << words;
}
} // namespace
} // namespace bora::internal
