#pragma once

#include "analyses/sounding.h"
#include "analyses/weather_humidity.h"
#include "analyses/weather_survey.h"
#include "input/field_input.h"

namespace bora::internal
{
/// Wide enough for any weather at a @p pressure (hPa), and narrow enough to catch wrong units and unmarked
/// gaps.
Range plausible_range(Quantity quantity, double pressure);

/**
 * Reads one quantity from the top down, so that the level above can fill the gaps under the ground.
 *
 * The @p Scope is the part of the globe that is kept. It has a type `Field`, and these functions:
 * - `read(source, pressure, record)` gives a level as the file has it, and all of the record but its values;
 * - `needs(place)` tells whether the values there count;
 * - `is_buried(field, place, pressure, height)` tells whether a level may be under the ground there;
 * - `reduce(field, source, pressure, report)` gives what is kept of a level, and describes its grid.
 */
template <typename Scope>
class LevelReader
{
public:
  using Field = typename Scope::Field;

  /// @p heights are those of the levels, unless they are what is being read.
  LevelReader(const WeatherSurvey::Source &source, const std::vector<double> &pressures,
              const std::vector<Field> &heights, Scope &scope)
      : source(source), pressures(pressures), heights(heights), scope(scope)
  {
  }

  /// A level that the humidity lacks stays empty.
  std::vector<Field> read(bool may_lack_levels, const std::function<void(const std::string &)> &log)
  {
    std::vector<Field> fields(pressures.size());
    const std::vector<double> available = source.series.levels(source.time);
    for (std::size_t k = pressures.size(); k-- > 0;) {
      if (!has_level(available, pressures[k]))
        continue;
      Record record{};
      Field field = scope.read(source, pressures[k], record);
      // Asking the file means reading it again, so that waits until this scope's part is empty.
      if (may_lack_levels &&
          std::all_of(field.values.begin(), field.values.end(), [](double v) { return std::isnan(v); }) &&
          source.series.is_empty(source.time, pressures[k]))
        continue;
      check_values(field, k, record);
      fill_gaps(field, k, *record.field);
      fields[k] = scope.reduce(field, source, pressures[k], grid);
      units = record.units + record.conversion;
      above.insert(above.begin(), {pressures[k], std::move(field)});
      above.resize(std::min<std::size_t>(above.size(), 2));
      levels_read.push_back(pressures[k]);
    }
    report(log);
    return fields;
  }

private:
  struct Level
  {
    double pressure;
    Field field;
  };

  struct Extreme
  {
    double value;
    Place place = {};
    double pressure = 0;
  };

  void check_values(const Field &field, std::size_t k, const Record &record)
  {
    const Range range = plausible_range(source.quantity, pressures[k]);
    for (std::size_t i = 0; i < field.values.size(); ++i) {
      const double value = field.values[i];
      if (value < range.lowest || value > range.highest)
        throw InputError(text(record.field->name, ": ", value, " ", record.units, record.conversion, " at ",
                              position_text(field.place(i)), " is no ",
                              convention(source.quantity).description, " of the level ", pressures[k],
                              " hPa. State its true units in Case/Weather, or "
                              "mark its missing values."));
      if (value < least.value)
        least = {value, field.place(i), pressures[k]};
      if (value > greatest.value)
        greatest = {value, field.place(i), pressures[k]};
    }
  }

  /// The value at point @p i of @p field if the air went on downward with the standard lapse rate.
  double from_above(const Field &field, std::size_t i, double pressure) const
  {
    constexpr double exponent =
        air::gas_constant * standard_lapse_rate / earth::gravity; // Of pressure in temperature.
    const auto value = [&](const Level &level) {
      return have_one_grid(level.field, field) ? level.field.values[i]
                                               : value_at(level.field, field.place(i));
    };
    const auto warming = [&](double p) { return std::pow(p / above[0].pressure, exponent); };
    if (source.quantity == Quantity::height)
      return value(above[0]) +
             (value(above[1]) - value(above[0])) * (warming(pressure) - 1) / (warming(above[1].pressure) - 1);
    return value(above[0]) * (source.quantity == Quantity::temperature ? warming(pressure) : 1);
  }

  /// A gap that the ground does not explain is taken for ground only if it reaches down to the lowest level.
  void require_gaps_below(const Field &field) const
  {
    for (const std::size_t i : open_gaps)
      if (const Place place = above[0].field.place(i);
          !std::isnan(have_one_grid(above[0].field, field) ? field.values[i] : value_at(field, place)))
        refuse_gap(place, above[0].pressure);
  }

  [[noreturn]] void refuse_gap(const Place &place, double pressure) const
  {
    throw InputError(text(source.series.holder(source.time, pressure).name,
                          ": it has a gap above the ground, at ", position_text(place), " and ", pressure,
                          " hPa. At that level ", gaps,
                          ". Only points under the ground may be missing. Use complete data."));
  }

  void fill_gaps(Field &field, std::size_t k, const StoredField &stored)
  {
    constexpr double above_any_summit = 300; // hPa
    require_gaps_below(field);
    open_gaps.clear();
    const bool is_height = source.quantity == Quantity::height;
    Field filled;
    for (std::size_t i = 0; i < field.values.size(); ++i) {
      if (!std::isnan(field.values[i]))
        continue;
      if (filled.values.empty())
        gaps = describe_gaps(field, stored);
      const Place place = field.place(i);
      const double value = above.size() > (is_height ? 1U : 0U) ? from_above(field, i, pressures[k]) : NAN;
      if (scope.needs(place)) {
        if (std::isnan(value) || pressures[k] < above_any_summit)
          refuse_gap(place, pressures[k]);
        const double height = is_height ? value : value_at(heights[k], place);
        if (!scope.is_buried(field, place, pressures[k], height)) {
          open_gaps.push_back(i);
          if (doubt.empty() && !scope.is_buried(field, place, pressures[k] + 120, height - 1200))
            doubt = text("its gaps are taken for ground, but at ", position_text(place), " they reach ",
                         pressures[k], " hPa, far above it. They are filled from above; check the file.");
        }
      }
      if (filled.values.empty())
        filled = field;
      filled.values[i] = value;
      n_filled += std::isnan(value) ? 0 : 1;
    }
    if (!filled.values.empty())
      field = std::move(filled);
  }

  void report(const std::function<void(const std::string &)> &log) const
  {
    if (levels_read.empty())
      source.series.refuse("it has no values on the levels of the other variables, ", listed(pressures),
                           " hPa. Use another file, or set Case/Weather/Humidity to none.");
    // A fraction that is labelled as a percentage.
    if (source.quantity == Quantity::relative_humidity && greatest.value > 0 && greatest.value < 2)
      source.series.refuse("it is nowhere above ", greatest.value,
                           " %. Set Case/Weather/Humidity units to 1.");
    const auto where = [](const Extreme &extreme) {
      return text(position_text(extreme.place), ", ", extreme.pressure, " hPa");
    };
    FieldOrigin origin = source.origin;
    origin.report =
        text(origin.name, ": ", convention(source.quantity).description, ", ", grid, ", ", levels_read.size(),
             " levels", origin.report, ", from ", least.value, " to ", greatest.value, " ", units,
             "; least at ", where(least), "; greatest at ", where(greatest),
             n_filled == 0 ? "" : text("; ", n_filled, " values under the ground filled from above"));
    if (!doubt.empty())
      origin.warnings.push_back(doubt);
    origin.write_to(log);
  }

  const WeatherSurvey::Source &source;
  const std::vector<double> &pressures;
  const std::vector<Field> &heights;
  Scope &scope;

  std::vector<Level> above; ///< The last two, unaveraged, the nearest first.
  std::vector<double> levels_read;
  Extreme least{HUGE_VAL};
  Extreme greatest{-HUGE_VAL};
  std::size_t n_filled = 0;
  std::vector<std::size_t> open_gaps; ///< Those of the latest level that the ground does not explain.
  std::string gaps;                   ///< Describes all of that level's.
  std::string doubt;
  std::string grid;
  std::string units;
};

/// The quantities of a real state on its pressure levels, from the ground up, in a LevelReader's @p Scope.
template <typename Scope>
struct StateLevels
{
  using Fields = std::vector<typename Scope::Field>;

  StateLevels() = default;

  /// Logs what it reads. Throws InputError on values that no air has, and on gaps above the ground.
  StateLevels(const WeatherSurvey &survey, Scope &scope, const std::function<void(const std::string &)> &log)
      : pressures(survey.pressures)
  {
    log(text("The state is read on the levels ", listed(pressures), " hPa."));
    const auto read = [&](const WeatherSurvey::Source &source, bool may_lack_levels = false) {
      return LevelReader<Scope>(source, pressures, heights, scope).read(may_lack_levels, log);
    };
    heights = read(survey.sources[0]);
    temperatures = read(survey.sources[1]);
    require_thickness(survey, scope);
    wind = {read(survey.sources[2]), read(survey.sources[3])};
    if (survey.humidity)
      vapour = vapour_mixing_ratios(read(*survey.humidity, true), survey.humidity->quantity, survey.phase,
                                    temperatures, pressures, log);
    else
      log("No humidity is read.");
  }

  /// The column at a @p place, with the @p winds of its levels, on a planet of that @p gravity.
  std::vector<SoundingLevel> column(const Place &place, const std::vector<Wind> &winds, double gravity) const
  {
    const double stretch = standard_gravity / gravity; // The heights stand for geopotentials.
    const std::vector<double> z = column_at(heights, place);
    const std::vector<double> t = column_at(temperatures, place);
    const std::vector<double> r = column_at(vapour, place);
    std::vector<SoundingLevel> levels;
    for (std::size_t k = 0; k < pressures.size(); ++k)
      levels.push_back({pressures[k], stretch * z[k], t[k], r.empty() ? 0 : r[k], winds[k]});
    return levels;
  }

  std::vector<double> pressures; ///< hPa
  Fields heights;
  Fields temperatures;
  std::array<Fields, 2> wind;
  Fields vapour; ///< Its mixing ratio.

private:
  /// Levels that cross, or data in the wrong order, would make a column of negative temperature.
  void require_thickness(const WeatherSurvey &survey, const Scope &scope) const
  {
    constexpr double largest_misfit = 0.35;
    for (std::size_t k = 1; k < pressures.size(); ++k) {
      const auto &upper = heights[k];
      const auto lower = resampled(heights[k - 1], upper);
      const auto temperature = resampled(temperatures[k], upper);
      const double depth = air::gas_constant / earth::gravity * std::log(pressures[k - 1] / pressures[k]);
      for (std::size_t i = 0; i < upper.values.size(); ++i) {
        const double thickness = upper.values[i] - lower.values[i];
        const double expected = depth * temperature.values[i];
        if (std::abs(thickness - expected) > largest_misfit * std::max(expected, 1000.) &&
            scope.needs(upper.place(i)))
          survey.sources[0].series.refuse("at ", position_text(upper.place(i)), " the levels ",
                                          pressures[k - 1], " and ", pressures[k], " hPa are ", thickness,
                                          " m apart, but the temperature puts them ", expected,
                                          " m apart. Use heights and temperatures of one state.");
      }
    }
  }
};
} // namespace bora::internal
