#include "dates_and_units/unit_spelling.h"

#include "text/spelling.h"

#include <regex>

namespace bora::internal
{
std::string respelled_units(std::string units)
{
  constexpr std::size_t longest = 200;
  if (units.size() > longest)
    return "";
  // With a blank at each end, every word has a character on either side.
  units = " " + units + " ";
  static const std::vector<std::pair<const char *, const char *>> signs{
      {"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"}, {"⁵", "5"},    {"⁶", "6"},      {"⁷", "7"},
      {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}, {"⁺", ""},  {"−", "-"}, {"–", "-"},    {"\u00a0", " "}, {"·", " "},
      {"{", ""},  {"}", ""},  {"$", ""},  {"[", ""},  {"]", ""},  {"℃", "degC"}, {"℉", "degF"},   {"º", "°"}};
  for (const auto &[sign, meaning] : signs)
    units = replaced(units, sign, meaning);
  const auto rule = [](const std::string &form, const char *meaning) {
    return std::pair(std::regex("([^a-z_])" + form + "(?![a-z_])", std::regex::icase),
                     std::string("$01") + meaning);
  };
  const std::string degrees = "(?:degrees?|degs?\\.?|°)[ _]*";
  static const std::vector rules{
      rule(degrees + "(?:k|kelvins?)", "K"), rule(degrees + "(?:c|celsius|centigrade)", "degC"),
      rule(degrees + "(?:f|fahrenheit)", "degF"), rule("gms?", "g"),
      rule("(?:m|meters?|metres?)[ _]*\\(?(?:a?msl|asl|a\\.s\\.l\\.?|above[ _](?:mean[ _])?sea[ _]level)\\)?",
           "m")};
  for (const auto &[form, meaning] : rules)
    units = std::regex_replace(units, form, meaning);
  return trimmed(units);
}
} // namespace bora::internal
