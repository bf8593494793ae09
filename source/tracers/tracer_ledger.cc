#include "tracers/tracer_ledger.h"

#include <bora/base/errors.h>

#include <cmath>

namespace bora::internal
{
std::string TracerLedger::key(std::size_t t, const char *number) const
{
  return "tracer " + parameters.definitions[t].name + ' ' + number;
}

TracerLedger::Stock TracerLedger::stock(std::size_t t, const Memory &memory) const
{
  return {{memory.at(key(t, "lowest")), memory.at(key(t, "highest"))}, memory.at(key(t, "mean"))};
}

void TracerLedger::record(std::size_t t, const Stock &stock, Memory &memory) const
{
  memory[key(t, "lowest")] = stock.range.lowest;
  memory[key(t, "highest")] = stock.range.highest;
  memory[key(t, "mean")] = stock.mean;
}

Bounds TracerLedger::bounds(std::size_t t, const Memory &memory) const
{
  return parameters.limiter ? stock(t, memory).range : Bounds{};
}

std::optional<double> TracerLedger::mean(std::size_t t, const Memory &memory) const
{
  return parameters.mass_fixer ? std::optional(stock(t, memory).mean) : std::nullopt;
}

bool TracerLedger::is_forced(std::size_t t) const
{
  return !parameters.definitions[t].source.empty() || parameters.definitions[t].decay_time > 0;
}

bool TracerLedger::is_forced() const
{
  for (std::size_t t = 0; t < parameters.definitions.size(); ++t)
    if (is_forced(t))
      return true;
  return false;
}

TracerLedger::Relaxation TracerLedger::relaxation(std::size_t t, double seconds) const
{
  const double decay_time = parameters.definitions[t].decay_time;
  const double exponent = decay_time > 0 ? -seconds / decay_time : 0;
  return {std::exp(exponent), exponent < 0 ? seconds * std::expm1(exponent) / exponent : seconds};
}

void TracerLedger::relax(std::size_t t, const Relaxation &relaxation, const Stock &rate, Memory &memory) const
{
  const Stock old = stock(t, memory);
  const auto moved = [&](double value, double its_rate) {
    return relaxation.kept * value + relaxation.gain * its_rate;
  };
  record(t,
         {{moved(old.range.lowest, rate.range.lowest), moved(old.range.highest, rate.range.highest)},
          moved(old.mean, rate.mean)},
         memory);
}

void TracerLedger::require_moderate(const Bounds &range, const std::string &subject)
{
  constexpr double largest_value = 1e100;
  if (!(std::max(-range.lowest, range.highest) <= largest_value))
    throw InputError(text(subject, " has values beyond ±", largest_value, ". Choose larger units."));
}
} // namespace bora::internal
