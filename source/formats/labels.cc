#include "formats/labels.h"

#include "text/number_text.h"
#include "text/spelling.h"

#include <algorithm>
#include <regex>

namespace bora::internal
{
namespace
{
/// The library matches by recursion, which a long text would overflow.
bool matches(const std::string &words, std::smatch &parts, const std::regex &form)
{
  return words.size() < 100 && std::regex_match(words, parts, form);
}

/// In lower case, with one blank around each word.
std::string spaced_words(const std::string &words)
{
  std::string spaced = " ";
  for (const char letter : lower_case(words) + ' ')
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0)
      spaced += letter;
    else if (spaced.back() != ' ')
      spaced += ' ';
  return spaced;
}

bool has_any(const std::string &spaced, std::initializer_list<const char *> phrases)
{
  return std::any_of(phrases.begin(), phrases.end(), [&](const char *phrase) {
    return spaced.find(std::string(" ") + phrase + ' ') != std::string::npos;
  });
}
} // namespace

std::optional<LevelName> LevelName::of(const std::string &name)
{
  // wgrib2 writes a decimal point as D.
  static const std::regex form(R"(([a-z][a-z_]*?)_?(\d{1,4}(?:d\d{1,3})?)_?(mb|hpa)?)");
  const std::string lower = lower_case(name);
  std::smatch parts;
  if (!matches(lower, parts, form))
    return {};
  const LevelName level{parts[1], leading_number<double>(replaced(parts[2], "d", ".")).value_or(0),
                        parts[3].matched};
  // t2 is at 2 m, and pm10 and cfc11 are on no level at all.
  const bool is_level =
      level.has_unit
          ? level.pressure > 0
          : level.pressure >= 10 && is_among(level.stem, "z zg gh h hgt t ta temp tmp u ua v va q hus r rh");
  return is_level && level.pressure <= 1100 ? std::optional(level) : std::nullopt;
}

std::optional<Date> ncl_date(const std::string &words)
{
  static const std::regex form(R"((\d\d?)/(\d\d?)/(\d{4}) *\((\d\d?):(\d\d)\))");
  std::smatch parts;
  if (!matches(words, parts, form))
    return {};
  const auto number = [&](int i) { return std::stoi(parts[i]); };
  return Date{number(3), number(1), number(2), 3600. * number(4) + 60. * number(5)};
}

std::map<std::string, std::string> formula_terms(const std::string &words)
{
  std::map<std::string, std::string> terms;
  std::string term;
  for (const std::string &word : split(replaced(words, ":", ": "), ' '))
    if (!word.empty() && word.back() == ':')
      term = lower_case(word.substr(0, word.size() - 1));
    else if (!word.empty() && !term.empty())
      terms.emplace(term, word);
  return terms;
}

std::string statistic_in(const std::string &cell_methods)
{
  std::string statistic;
  std::string axes;
  int depth = 0; // Of parentheses, which hold comments.
  for (const std::string &word : split(replaced(lower_case(cell_methods), ":", ": "), ' ')) {
    const bool is_comment = (depth += static_cast<int>(std::count(word.begin(), word.end(), '('))) > 0;
    depth -= static_cast<int>(std::count(word.begin(), word.end(), ')'));
    if (is_comment || word.empty())
      continue;
    if (word.back() == ':') {
      axes += word;
      continue;
    }
    const bool is_over_time = axes.find("time") != std::string::npos;
    if (is_among(word, "variance standard_deviation range sum_of_squares root_mean_square"))
      return word;
    if (!axes.empty() && !is_over_time && is_among(word, "maximum minimum"))
      return word + " in space";
    if (is_over_time && is_among(word, "mean median maximum minimum sum"))
      statistic = word;
    else if (is_over_time && word == "point" && statistic.empty())
      statistic = word;
    axes.clear();
  }
  return statistic;
}

Phase phase_in(const std::string &description)
{
  const std::string words = spaced_words(description);
  const bool has_ice = has_any(words, {"ice"});
  if (has_ice && has_any(words, {"mixed", "blend", "blended", "interpolated", "interpolation"}))
    return Phase::mixed;
  if (has_ice)
    return Phase::ice;
  return has_any(words, {"over water", "to water", "wrt water", "w r t water", "liquid"}) ? Phase::water
                                                                                          : Phase::unstated;
}

Phase phase_of_producer(const std::string &words)
{
  const std::string spaced = spaced_words(words);
  const std::array<bool, 3> fits{
      has_any(spaced, {"edzw", "dwd", "icon", "cosmo", "lssw", "wrf", "nam", "hrrr", "ruc", "narr"}),
      has_any(spaced, {"egrr", "ukmo", "met office"}),
      has_any(spaced, {"ecmf", "ecmwf", "ifs", "era5", "gfs", "gdas", "gefs"})};
  if (std::count(fits.begin(), fits.end(), true) != 1)
    return Phase::unstated;
  return fits[0] ? Phase::water : fits[1] ? Phase::ice : Phase::mixed;
}
} // namespace bora::internal
