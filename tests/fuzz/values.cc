#include "dates_and_units/date_text.h"
#include "parameters/formula.h"
#include "parameters/parameter_values.h"
#include "targets.h"

namespace bora::fuzz
{
namespace
{
using namespace internal;

template <typename Value, typename Spell>
bool round_trip(const std::string &bytes, Value (*read)(const std::string &, Range), const Spell &spell)
{
  Value value{};
  if (!is_accepted([&] { value = read(bytes, any_number); }))
    return false;
  require(read(spell(value), any_number) == value, "a value is read back as it was spelled");
  return true;
}

bool formula(const std::string &bytes)
{
  return is_accepted([&] { const Formula read(bytes, {"lon", "lat", "t"}, "Formula"); });
}
} // namespace

bool values(const std::string &bytes)
{
  return round_trip(bytes, read_duration, spell_duration) + round_trip(bytes, read_number, spell_number) +
             round_trip(bytes, read_whole_numbers, spell_whole_numbers) + formula(bytes) +
             parse_date(bytes).has_value() >
         0;
}
} // namespace bora::fuzz
