#include "formats/labels.h"

#include "dates_and_units/unit_spelling.h"
#include "targets.h"

namespace bora::fuzz
{
bool labels(const std::string &bytes)
{
  using namespace internal;
  const std::optional<LevelName> level = LevelName::of(bytes);
  require(!level || (level->pressure > 0 && level->pressure <= 1100 && !level->stem.empty()),
          "a level's name has a stem and a pressure");
  const std::optional<Date> date = ncl_date(bytes);
  require(!date || date->second >= 0, "a time of day is not negative");
  const std::map<std::string, std::string> terms = formula_terms(bytes);
  for (const auto &[term, name] : terms)
    require(!term.empty() && !name.empty() && name.find(' ') == std::string::npos, "each term has one name");
  const std::string units = respelled_units(bytes);
  require(units.size() <= 2 * bytes.size() + 2, "respelled units stay short");
  const bool has_phase = phase_in(bytes) != Phase::unstated || phase_of_producer(bytes) != Phase::unstated;
  return level || date || !terms.empty() || !statistic_in(bytes).empty() || has_phase || units != bytes;
}
} // namespace bora::fuzz
