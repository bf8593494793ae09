#include "dates_and_units/units.h"

#include "dates_and_units/unit_spelling.h"
#include "text/spelling.h"

#include <udunits2.h>

#include <cmath>
#include <memory>
#include <stdexcept>

namespace bora::internal
{
namespace
{
using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;

ut_system *unit_system()
{
  static ut_system *const system = [] {
    ut_set_error_message_handler(ut_ignore);
    return ut_read_xml(nullptr);
  }();
  if (system == nullptr)
    throw std::runtime_error("UDUNITS-2 cannot read its table of units. Install it (libudunits2-data), or "
                             "set UDUNITS2_XML_PATH to the path of udunits2.xml.");
  return system;
}

Unit parsed(const std::string &units)
{
  constexpr std::size_t longest = 200;
  const bool is_sensible = !units.empty() && units.size() <= longest;
  return {is_sensible ? ut_parse(unit_system(), units.c_str(), UT_UTF8) : nullptr, ut_free};
}

std::optional<Conversion> strict_conversion(const std::string &from, const std::string &to)
{
  const Unit source = parsed(from);
  const Unit target = parsed(to);
  if (!source || !target)
    return {};
  const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(
      ut_get_converter(source.get(), target.get()), cv_free);
  if (!converter)
    return {};
  const auto convert = [&](double value) { return cv_convert_double(converter.get(), value); };
  constexpr double far = 1024; // Keeps the offset's rounding out of the factor.
  const Conversion line{(convert(far) - convert(0)) / far, convert(0)};
  // UDUNITS also converts reciprocal and logarithmic units.
  if (!(std::abs(line(3) - convert(3)) <= 1e-9 * std::abs(convert(3))) || line.factor == 0)
    return {};
  return line;
}

/// What weather files mean by @p plain, as UDUNITS spells it; or "".
std::string customary_meaning(const std::string &plain)
{
  static const std::vector<std::pair<const char *, const char *>> meanings{
      {"m gpm geopotentialmeter geopotentialmeters geopotentialmetre geopotentialmetres", "m"},
      {"dam gpdm gpdam decameter decameters decametre decametres", "dam"},
      {"km", "km"},
      {"m2s-2 m2/s2 m+2s-2 j/kg jkg-1", "m2 s-2"},
      {"m/s ms-1 m/sec msec-1 mps meterspersecond metersecond-1", "m/s"},
      {"kt kts kn", "knot"},
      {"km/h kmh-1 kph", "km/h"},
      {"cm/s cms-1", "cm/s"},
      {"hpa mb mbar", "hPa"},
      {"pa", "Pa"},
      {"kpa", "kPa"},
      {"k", "K"},
      {"c degc", "degC"},
      {"f degf", "degF"},
      {"0-1 fraction proportion dimensionless kg/kg kgkg-1", "1"},
      {"g/kg gkg-1", "g/kg"},
      {"s sec secs", "s"},
      {"min mins", "min"},
      {"h hr hrs", "h"},
      {"d", "d"}};
  for (const auto &[spellings, meaning] : meanings)
    for (const std::string &spelling : split(spellings, ' '))
      if (spelling == plain)
        return meaning;
  return "";
}
} // namespace

std::string plain_units(const std::string &units)
{
  std::string plain;
  for (const char letter : lower_case(units))
    if (std::string_view(" *^._()").find(letter) == std::string_view::npos)
      plain += letter;
  return plain;
}

std::optional<Conversion> unit_conversion(const std::string &from, const std::string &to)
{
  if (from == to)
    return Conversion();
  const std::string source = respelled_units(from);
  const std::string target = respelled_units(to);
  // Custom comes first: to UDUNITS, "(0 - 1)" is a product, and "ms-1" one in a millisecond.
  for (const std::string &meant : {customary_meaning(plain_units(target)), target})
    for (const std::string &given : {customary_meaning(plain_units(source)), source})
      if (const std::optional<Conversion> conversion = strict_conversion(given, meant))
        return conversion;
  return {};
}
} // namespace bora::internal
