#include "analyses/missing_levels.h"

#include "analyses/sounding.h"
#include "input/derived_field.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Values = std::vector<double>;

Values blend(double weight, Values values, double other_weight, const Values &others)
{
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = weight * values[i] + other_weight * others[i];
  return values;
}

/// A source, and the levels that it really has.
struct Known
{
  /// The nearest of them that lie below and above a @p pressure.
  std::array<std::optional<double>, 2> around(double pressure) const
  {
    std::array<std::optional<double>, 2> nearest;
    for (const double level : levels)
      if (!is_same_level(level, pressure) && (level > pressure || !nearest[1]))
        nearest[level > pressure ? 0 : 1] = level;
    return nearest;
  }

  /// Linear in the logarithm of the pressure. Beyond the last level, its values are multiplied by @p factor.
  template <typename Factor>
  Values at(double pressure, const RecordPart &part, const Factor &factor) const
  {
    const auto [below, above] = around(pressure);
    const double nearest = below ? *below : *above;
    const Values values = source.read(nearest, part);
    if (!below || !above)
      return blend(factor(nearest), values, 0, values);
    const double share = std::log(*below / pressure) / std::log(*below / *above);
    return blend(1 - share, values, share, source.read(*above, part));
  }

  WeatherSource source;
  std::vector<double> levels;
};

/// Upward the wind weakens, as it does above the jets.
Values wind_at(const Known &wind, double pressure, const RecordPart &part)
{
  return wind.at(pressure, part, [&](double last) { return std::sqrt(std::min(pressure / last, 1.)); });
}

/// Above its last level it follows from the heights if they go on, and else from the standard atmosphere.
Values temperature_at(const Known &temperature, const Known &height, double pressure, const RecordPart &part)
{
  const auto [below, above] = height.around(pressure);
  if (const double top = above.value_or(pressure);
      pressure < temperature.levels.back() && below && has_level(height.levels, top)) {
    const double weight = 1 / (gpm_per_kelvin * std::log(*below / top));
    return blend(weight, height.source.read(top, part), -weight, height.source.read(*below, part));
  }
  return temperature.at(pressure, part, [&](double last) {
    return standard_temperature(pressure) / standard_temperature(last);
  });
}

/// By the hydrostatic law, from a @p temperature that has all the @p pressures.
Values height_at(const Known &height, const WeatherSource &temperature, const std::vector<double> &pressures,
                 double pressure, const RecordPart &part)
{
  const auto rise = [&](double from, double to) {
    Values sum(part.count[0] * part.count[1]);
    const auto clamped = [&](std::size_t k) {
      return std::clamp(pressures[std::min(k, pressures.size() - 1)], std::min(from, to), std::max(from, to));
    };
    for (std::size_t k = 0; k < pressures.size(); ++k)
      if (const double depth = std::log(clamped(k > 0 ? k - 1 : 0) / clamped(k + 1)) / 2; depth > 1e-4)
        sum = blend(1, std::move(sum), std::copysign(gpm_per_kelvin * depth, from - to),
                    temperature.read(pressures[k], part));
    return sum;
  };
  const auto [below, above] = height.around(pressure);
  const auto from = [&](double level) {
    return blend(1, height.source.read(level, part), 1, rise(level, pressure));
  };
  if (!below || !above)
    return from(below ? *below : *above);
  const double share = std::log(*below / pressure) / std::log(*below / *above);
  return blend(1 - share, from(*below), share, from(*above));
}
} // namespace

bool complete_levels(std::vector<WeatherSource> &sources, const std::vector<std::vector<double>> &own,
                     const std::vector<double> &pressures)
{
  std::array<std::vector<double>, 4> lacking;
  for (std::size_t s = 0; s < sources.size(); ++s) {
    std::copy_if(pressures.begin(), pressures.end(), std::back_inserter(lacking[s]),
                 [&](double level) { return !has_level(own[s], level); });
    const StoredField &grid = sources[s].field();
    if (!lacking[s].empty() &&
        !(s < 2 ? sources[0].lies_on(grid) && sources[1].lies_on(grid) : sources[s].lies_on(grid)))
      return false;
  }
  const auto add = [&](std::size_t s, const char *method, const DerivedField::Make &make) {
    if (lacking[s].empty())
      return;
    WeatherSource &source = sources[s];
    source.series.add(source.time,
                      std::make_shared<DerivedField>(source.field(), source.quantity,
                                                     source.series.times()[source.time], lacking[s], make));
    source.origin.warnings.push_back(text("it lacks the levels ", listed(lacking[s]),
                                          " hPa, where it is made up ", method, ". Add them if you can."));
  };
  const Known height{sources[0], own[0]};
  add(1, "from its other levels and the heights",
      [known = Known{sources[1], own[1]}, height](double pressure, const RecordPart &part) {
        return temperature_at(known, height, pressure, part);
      });
  add(0, "from the temperature",
      [height, temperature = sources[1], pressures](double pressure, const RecordPart &part) {
        return height_at(height, temperature, pressures, pressure, part);
      });
  for (const std::size_t s : {2, 3})
    add(s, "from its other levels",
        [known = Known{sources[s], own[s]}](double pressure, const RecordPart &part) {
          return wind_at(known, pressure, part);
        });
  return true;
}
} // namespace bora::internal
