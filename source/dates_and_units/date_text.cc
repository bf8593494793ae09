#include "dates_and_units/date_text.h"

#include <bora/base/errors.h>

#include "text/number_text.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Period = DateChoice::Period;

class DateParser
{
public:
  explicit DateParser(std::string_view words) : rest(words) {}

  std::optional<DateChoice> parse()
  {
    // Forecasters put the time first: "12Z 1 Jan 2024".
    DateParser ahead = *this;
    const bool has_clock = ahead.read_clock() && ahead.read_utc();
    if (has_clock) {
      *this = ahead;
      skip(" ,");
    }
    if (!read_day())
      return {};
    if (has_clock)
      result.period = ahead.result.period;
    else if (result.period == Period::day) {
      if (!take("-"))
        skip(" ,t_:");
      if (starts_with_digit() && !read_clock())
        return {};
    }
    if (!read_zone() || !rest.empty())
      return {};
    return result;
  }

private:
  bool starts_with_digit() const { return !rest.empty() && rest[0] >= '0' && rest[0] <= '9'; }

  std::string_view take_first(std::size_t count)
  {
    const std::string_view first = rest.substr(0, count);
    rest.remove_prefix(first.size());
    return first;
  }

  std::string_view skip(const char *letters) { return take_first(rest.find_first_not_of(letters)); }
  std::string_view digits() { return skip("0123456789"); }

  bool take(std::string_view word)
  {
    return rest.substr(0, word.size()) == word && !take_first(word.size()).empty();
  }

  /// -1 if there are no digits, or too many.
  static int number(std::string_view digits)
  {
    return digits.size() > 5 ? -1 : leading_number<int>(digits).value_or(-1);
  }

  /// From 1; 0 if no month is named next.
  int read_month_name()
  {
    constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
    DateParser ahead = *this;
    ahead.skip(" -/.");
    const std::string_view word = ahead.skip("abcdefghijklmnopqrstuvwxyz");
    for (std::size_t i = 0; i < names.size(); ++i)
      if (word.size() >= 3 && names[i].substr(0, word.size()) == word) {
        *this = ahead;
        skip(" -/.,");
        return static_cast<int>(i) + 1;
      }
    return 0;
  }

  /// Sets the parts that are given.
  bool set_day(std::string_view year, std::optional<int> month, std::string_view day)
  {
    Date &date = result.date;
    date = {number(year), month.value_or(1), day.empty() ? 1 : number(day), date.second};
    result.period = !day.empty() ? Period::day : month ? Period::month : Period::year;
    // A file's own calendar may have months of more than 31 days.
    return date.year >= 0 && date.month >= 1 && date.month <= 12 && date.day >= 1 && day.size() <= 2;
  }

  bool read_day()
  {
    const bool is_negative = take("-");
    const std::string_view first = digits();
    if (const int month = read_month_name()) {
      const std::string_view second = digits();
      if (first.size() == 4)
        return !is_negative && set_day(first, month, second);
      const bool day_follows_month = first.empty() && second.size() <= 2;
      if (day_follows_month)
        skip(" ,");
      const std::string_view year = day_follows_month ? digits() : second;
      return !is_negative && year.size() == 4 && set_day(year, month, day_follows_month ? second : first);
    }
    if (first.size() >= 6)
      return !is_negative && first.size() % 2 == 0 &&
             set_day(first.substr(0, 4), number(first.substr(4, 2)), first.substr(6, 2)) &&
             (first.size() <= 8 || set_packed_clock(first.substr(8)));
    return read_month_and_day(first, is_negative);
  }

  bool read_month_and_day(std::string_view year, bool is_negative)
  {
    const std::string_view mark = rest.substr(0, 1);
    std::optional<int> month;
    std::string_view day;
    if (!mark.empty() && mark.find_first_of("-/._") == 0 && take(mark)) {
      month = number(digits());
      if (take(mark) && (day = digits()).empty())
        return false;
    }
    const bool is_valid = set_day(year, month, day);
    result.date.year *= is_negative ? -1 : 1;
    return is_valid;
  }

  /// Adds hours, minutes or seconds.
  bool add_part(std::size_t part, double value)
  {
    constexpr std::array units{3600., 60., 1.};
    constexpr std::array periods{Period::hour, Period::minute, Period::instant};
    result.date.second += units[part] * value;
    result.period = periods[part];
    return value >= 0 && value <= (part == 0 ? 24 : 60) && result.date.second <= 24 * units[0];
  }

  /// "6", "06", "600", "0600" or "060000".
  bool set_packed_clock(std::string_view clock)
  {
    if (clock.empty() || clock.size() > 6)
      return false;
    for (std::size_t part = 0; !clock.empty(); ++part) {
      const std::size_t width = 2 - clock.size() % 2;
      if (!add_part(part, number(clock.substr(0, width))))
        return false;
      clock.remove_prefix(width);
    }
    return true;
  }

  bool read_clock()
  {
    const std::string_view first = digits();
    if (!set_packed_clock(first))
      return false;
    for (std::size_t part = 1; first.size() <= 2 && part < 3 && take(":"); ++part)
      if (!add_part(part, leading_number<double>(skip("0123456789.")).value_or(-1)))
        return false;
    if (first.size() == 6 && rest.substr(0, 1) == ".")
      result.date.second += leading_number<double>(skip("0123456789.")).value_or(0);
    skip(" ");
    const bool is_afternoon = take("pm");
    if (!is_afternoon && !take("am")) {
      take("h");
      return true;
    }
    const int hour = number(first);
    result.date.second += 3600. * (hour % 12 - hour + (is_afternoon ? 12 : 0));
    return hour >= 1 && hour <= 12;
  }

  bool read_utc()
  {
    skip(" ");
    return take("z") || take("utc") || take("gmt") || take("ut");
  }

  bool read_zone()
  {
    read_utc();
    skip(" ");
    if (rest.empty())
      return true;
    const bool is_west = take("-");
    // UDUNITS lets the plus go after a full time.
    if (!is_west && !take("+") && result.period != Period::instant)
      return false;
    const std::string_view first = digits();
    const bool is_packed = first.size() > 2;
    const int hours = number(is_packed ? first.substr(0, first.size() - 2) : first);
    const int minutes = is_packed ? number(first.substr(first.size() - 2)) : take(":") ? number(digits()) : 0;
    result.date.second += (is_west ? 60. : -60.) * (60 * hours + minutes);
    return hours >= 0 && hours <= 14 && minutes >= 0 && minutes < 60;
  }

  std::string_view rest;
  DateChoice result;
};
} // namespace

std::optional<DateChoice> parse_date(const std::string &words)
{
  return DateParser(lower_case(trimmed(words))).parse();
}

std::optional<DateChoice> date_parameter(const std::string &words, const std::string &parameter)
{
  if (trimmed(words).empty())
    return {};
  if (const std::optional<DateChoice> choice = parse_date(words))
    return choice;
  throw InputError(
      text(parameter, ": ", cited(words),
           " does not have the form of a date. Write year, month, day and the time in UTC, as in "
           "2017-01-31 12:00."));
}
} // namespace bora::internal
