#include "parameters/parameter_values.h"

#include <bora/base/errors.h>

#include "text/encoding.h"
#include "text/spelling.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <filesystem>

namespace bora::internal
{
namespace
{
constexpr double minute = 60;
constexpr double hour = 3600;
constexpr double day = 86400;

bool is_one_of(const std::string &word, std::initializer_list<const char *> list)
{
  return std::find(list.begin(), list.end(), word) != list.end();
}

double seconds_in(const std::string &unit)
{
  if (is_one_of(unit, {"", "s", "sec", "secs", "second", "seconds"}))
    return 1;
  if (is_one_of(unit, {"min", "mins", "minute", "minutes"}))
    return minute;
  if (is_one_of(unit, {"h", "hr", "hrs", "hour", "hours"}))
    return hour;
  if (is_one_of(unit, {"d", "day", "days"}))
    return day;
  throw InputError(text(cited(unit), " is not a unit of time. Write a number with s, min, h or days."));
}

double checked(double value, Range range, std::string (*spell)(double))
{
  const bool high_enough = range.excludes_lowest ? value > range.lowest : value >= range.lowest;
  if (!high_enough || value > range.highest) {
    const std::string bounds = spell_range(range, spell);
    throw InputError(text(spell(value), " is out of range. Give a value",
                          bounds.empty() ? " of smaller magnitude" : bounds, "."));
  }
  return value;
}
} // namespace

double read_number(const std::string &words, Range range)
{
  std::string digits = replaced(replaced(folded(words), "\u2212", "-"), "d", "e");
  if (digits.empty())
    throw InputError("The number is missing. Write one, or remove the setting to get the default.");
  if (digits.find(',') != std::string::npos)
    throw InputError(text(cited(words), " has a comma. Write one number, with a decimal point in place of a "
                                        "decimal comma and no separator of thousands."));
  if (digits[0] == '+' && digits[1] != '-')
    digits.erase(0, 1);
  double value = 0;
  const char *end = digits.data() + digits.size();
  const auto [stop, fault] = std::from_chars(digits.data(), end, value);
  if (fault != std::errc() || stop != end || !std::isfinite(value))
    throw InputError(text(cited(words), " is not a finite number. Write one such as 20, 0.5 or 1e-3, with no "
                                        "unit."));
  return checked(value, range, spell_number);
}

int read_whole_number(const std::string &words, Range range)
{
  const double value = read_number(words, range);
  if (value != std::floor(value))
    throw InputError(text(cited(words), " is not a whole number. Write one with no fraction."));
  constexpr double largest = std::numeric_limits<int>::max();
  return static_cast<int>(checked(value, {-largest, largest}, spell_number));
}

std::vector<int> read_whole_numbers(const std::string &words, Range range)
{
  std::string list = folded(words);
  if (list.empty())
    return {};
  for (const char *separator : {"x", "\u00D7", ";"})
    list = replaced(list, separator, ",");
  std::vector<int> values;
  for (const auto &group : split(list, ','))
    for (const auto &item : split(trimmed(group), ' ')) {
      if (item.empty() || item.find_first_of("0123456789") == std::string::npos)
        throw InputError(text(cited(words), " is not a list of whole numbers. Write it as 60, 30 or 60x30."));
      values.push_back(read_whole_number(item, range));
    }
  return values;
}

double read_duration(const std::string &words, Range range)
{
  const std::string duration = folded(words);
  const auto last_digit = duration.find_last_of("0123456789.");
  if (last_digit == std::string::npos || duration.find_first_not_of("0123456789.,+-ed \u2212") < last_digit)
    throw InputError(text(cited(words), " is not a duration. Write one number with s, min, h or days."));
  const double unit = seconds_in(trimmed(duration.substr(last_digit + 1)));
  double seconds = read_number(duration.substr(0, last_digit + 1)) * unit;
  // 1.1 h means 3960 s, which the product misses by a rounding error.
  if (unit > 1 && std::abs(seconds - std::round(seconds)) <=
                      2 * std::numeric_limits<double>::epsilon() * std::abs(seconds))
    seconds = std::round(seconds);
  return checked(seconds, range, spell_duration);
}

bool read_switch(const std::string &words)
{
  const std::string word = folded(words);
  if (is_one_of(word, {"true", "yes", "on", "1", ".true."}))
    return true;
  if (is_one_of(word, {"false", "no", "off", "0", ".false."}))
    return false;
  throw InputError(text(cited(words), " is not a switch. Write true or false."));
}

int read_choice(const std::string &words, const std::vector<std::string> &choices)
{
  for (std::size_t i = 0; i < choices.size(); ++i)
    if (folded(choices[i]) == folded(words))
      return static_cast<int>(i);
  if (choices.empty())
    throw InputError("There is nothing to choose from.");
  throw InputError(text(cited(words), " is not a choice. The nearest is '", nearest_name(words, choices),
                        "'. Choose from: ", joined(choices, ", "), "."));
}

std::string read_text(const std::string &words)
{
  if (!is_utf8(words))
    throw InputError(text(cited(words), " has characters in an unknown encoding. Save the text as UTF-8."));
  if (std::any_of(words.begin(), words.end(), [](unsigned char c) { return c < ' ' && c != '\t'; }))
    throw InputError(text(cited(words), " has a line break or a control character. Remove it."));
  return words;
}

std::string read_path(const std::string &words, const std::string &folder)
{
  namespace fs = std::filesystem;
  if (words.empty())
    return "";
  const char *home = std::getenv("HOME");
  const fs::path path =
      fs::path(folder) / (home && words.rfind("~/", 0) == 0 ? home + words.substr(1) : words);
  // Only the file system knows where ".." leads after a symbolic link.
  if (std::find(path.begin(), path.end(), "..") != path.end()) {
    std::error_code fault;
    const fs::path real = fs::weakly_canonical(path, fault);
    return read_text(fault ? path : real);
  }
  return read_text(path.lexically_normal());
}

std::vector<std::string> read_paths(const std::string &words, const std::string &folder)
{
  constexpr std::size_t most_commas = 8; // In one name.
  const std::vector<std::string> parts = split(words, ',');
  std::vector<std::string> paths;
  for (std::size_t next = 0; next < parts.size();) {
    const std::size_t first = next++;
    std::string name = parts[first];
    std::string path = read_path(trimmed(name), folder);
    std::error_code ignored;
    for (std::size_t last = next; last < std::min(parts.size(), first + most_commas); ++last)
      if (const std::string longer = read_path(trimmed(name += "," + parts[last]), folder);
          std::filesystem::exists(longer, ignored)) {
        path = longer;
        next = last + 1;
      }
    if (!path.empty())
      paths.push_back(path);
  }
  return paths;
}

std::string spell_number(double value)
{
  const bool plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e9);
  std::array<char, 40> digits{};
  std::to_chars(digits.data(), &digits.back(), value,
                plain ? std::chars_format::fixed : std::chars_format::scientific);
  return digits.data();
}

std::string spell_whole_numbers(const std::vector<int> &values)
{
  std::string list;
  for (const int value : values)
    list += text(list.empty() ? "" : ", ", value);
  return list;
}

std::string spell_duration(double seconds)
{
  if (seconds > 0 && seconds < 1e15)
    for (const auto &[unit, name] : {std::pair{day, seconds == day ? " day" : " days"}, {hour, " h"}})
      if (std::fmod(seconds, unit) == 0)
        return spell_number(seconds / unit) + name;
  return spell_number(seconds) + " s";
}

std::string spell_switch(bool value)
{
  return value ? "true" : "false";
}

std::string spell_range(Range range, std::string (*spell)(double))
{
  const bool has_lowest = range.lowest > any_number.lowest;
  const bool has_highest = range.highest < any_number.highest;
  if (range.excludes_lowest)
    return " above " + spell(range.lowest) + (has_highest ? ", up to " + spell(range.highest) : "");
  if (has_lowest && has_highest)
    return " from " + spell(range.lowest) + " to " + spell(range.highest);
  if (has_lowest)
    return " of at least " + spell(range.lowest);
  return has_highest ? " of at most " + spell(range.highest) : "";
}
} // namespace bora::internal
