#include "analyses/weather_state.h"

#include "analyses/weather_humidity.h"
#include "regridding/polar_wind.h"

#include <set>

namespace bora::internal
{
namespace
{
/// Wide enough for any weather, and narrow enough to catch wrong units and unmarked gaps.
Range plausible_range(Quantity quantity, double pressure)
{
  switch (quantity) {
  case Quantity::height:
    return {0.8 * standard_height(pressure) - 1000, 1.2 * standard_height(pressure) + 1000};
  case Quantity::temperature:
    return {100, 400};
  case Quantity::relative_humidity:
    return {-50, 300};
  case Quantity::specific_humidity:
  case Quantity::mixing_ratio:
    return {-0.005, 0.1};
  default:
    return {-500, 500};
  }
}

/// A value may pass through three interpolations between grids, each of which reaches three rows. The rest
/// allows for spacings that differ by the factor below.
constexpr std::size_t margin_rows = 14;
constexpr double similar_spacings = 1.3;

bool holds(const Range &band, const Place &place)
{
  return band.lowest <= place.latitude && place.latitude <= band.highest;
}

/// Reads one quantity from the top down, so that the level above can fill the gaps under the ground.
class LevelReader
{
public:
  /// @p heights are those of the levels, unless they are what is being read.
  LevelReader(const WeatherSurvey::Source &source, const std::vector<double> &pressures,
              const LevelFields &heights, const WeatherGround *ground, const CaseContext &context,
              const Range &band)
      : source(source), pressures(pressures), heights(heights), ground(ground), context(context), band(band)
  {
  }

  /// A level that the humidity lacks stays empty.
  LevelFields read(bool may_lack_levels)
  {
    LevelFields fields(pressures.size());
    const std::vector<double> available = source.series.levels(source.time);
    for (std::size_t k = pressures.size(); k-- > 0;) {
      if (std::none_of(available.begin(), available.end(),
                       [&](double p) { return is_same_level(p, pressures[k]); }))
        continue;
      Record record = source.series.read(source.time, pressures[k]);
      if (may_lack_levels &&
          std::all_of(record.values.begin(), record.values.end(), [](double v) { return std::isnan(v); }))
        continue;
      GlobalField field = global_field(record);
      record.values = {};
      if (is_wind(source.quantity))
        drop_empty_poles(field);
      check_values(field, k, record);
      fill_gaps(field, k, *record.field);
      fields[k] = averaged(field, context.node_spacing / context.planet.radius);
      grid = text(field.n_longitudes, " x ", record.field->rows.size(), " points",
                  fields[k].values.size() == field.values.size()
                      ? ""
                      : text(" averaged to ", fields[k].n_longitudes, " x ", fields[k].latitudes.size()));
      row_counts.push_back(fields[k].latitudes.size());
      if (k + 1 == pressures.size())
        mean_at_top = global_mean(fields[k]);
      fields[k] = rows_near(fields[k], band, margin_rows);
      units = record.units + record.conversion;
      above.insert(above.begin(), {pressures[k], std::move(field)});
      above.resize(std::min<std::size_t>(above.size(), 2));
      levels_read.push_back(pressures[k]);
    }
    report();
    return fields;
  }

  double mean_at_top = 0;
  std::vector<std::size_t> row_counts; ///< Of the whole levels.

private:
  struct Level
  {
    double pressure;
    GlobalField field;
  };

  struct Extreme
  {
    double value;
    Place place = {};
    double pressure = 0;
  };

  void check_values(const GlobalField &field, std::size_t k, const Record &record)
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
  double from_above(const GlobalField &field, std::size_t i, double pressure) const
  {
    constexpr double exponent = air::gas_constant * 0.0065 / earth::gravity; // Of pressure in temperature.
    const auto value = [&](const Level &level) {
      return level.field.values.size() == field.values.size() &&
                     level.field.first_longitude == field.first_longitude
                 ? level.field.values[i]
                 : value_at(level.field, field.place(i));
    };
    const auto warming = [&](double p) { return std::pow(p / above[0].pressure, exponent); };
    if (source.quantity == Quantity::height)
      return value(above[0]) +
             (value(above[1]) - value(above[0])) * (warming(pressure) - 1) / (warming(above[1].pressure) - 1);
    return value(above[0]) * (source.quantity == Quantity::temperature ? warming(pressure) : 1);
  }

  void fill_gaps(GlobalField &field, std::size_t k, const StoredField &stored)
  {
    const bool is_height = source.quantity == Quantity::height;
    GlobalField filled;
    for (std::size_t i = 0; i < field.values.size(); ++i) {
      if (!std::isnan(field.values[i]))
        continue;
      const Place place = field.place(i);
      const double value = above.size() > (is_height ? 1U : 0U) ? from_above(field, i, pressures[k]) : NAN;
      if (std::isnan(value) || (ground != nullptr && holds(band, place) &&
                                !ground->may_cover(place, field.longitude_spacing(), pressures[k],
                                                   is_height ? value : value_at(heights[k], place))))
        throw InputError(
            text(stored.name, ": it has a gap above the ground, at ", position_text(place), " and ",
                 pressures[k], " hPa. At that level ", describe_gaps(field, stored),
                 ". Only points under the ground may be missing; fill the others (cdo setmisstonn)."));
      if (filled.values.empty())
        filled = field;
      filled.values[i] = value;
      ++n_filled;
    }
    if (!filled.values.empty())
      field = std::move(filled);
  }

  void report() const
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
    origin.write_to(context.log);
  }

  const WeatherSurvey::Source &source;
  const std::vector<double> &pressures;
  const LevelFields &heights;
  const WeatherGround *ground;
  const CaseContext &context;
  Range band;

  std::vector<Level> above; ///< The last two, unaveraged, the nearest first.
  std::vector<double> levels_read;
  Extreme least{HUGE_VAL};
  Extreme greatest{-HUGE_VAL};
  std::size_t n_filled = 0;
  std::string grid;
  std::string units;
};

/// Levels that cross, or data in the wrong order, would make a column of negative temperature.
void require_thickness(const WeatherSurvey &survey, const LevelFields &heights,
                       const LevelFields &temperatures, const Range &band)
{
  constexpr double largest_misfit = 0.35;
  const std::vector<double> &pressures = survey.pressures;
  for (std::size_t k = 1; k < pressures.size(); ++k) {
    const GlobalField &upper = heights[k];
    const GlobalField lower = resampled(heights[k - 1], upper);
    const GlobalField temperature = resampled(temperatures[k], upper);
    const double depth = air::gas_constant / earth::gravity * std::log(pressures[k - 1] / pressures[k]);
    for (std::size_t i = 0; i < upper.values.size(); ++i) {
      const double thickness = upper.values[i] - lower.values[i];
      const double expected = depth * temperature.values[i];
      if (std::abs(thickness - expected) > largest_misfit * std::max(expected, 1000.) &&
          holds(band, upper.place(i)))
        survey.sources[0].series.refuse("at ", position_text(upper.place(i)), " the levels ",
                                        pressures[k - 1], " and ", pressures[k], " hPa are ", thickness,
                                        " m apart, but the temperature puts them ", expected,
                                        " m apart. Use heights and temperatures of one state.");
    }
  }
}
} // namespace

WeatherState::WeatherState(const WeatherSurvey &survey, const WeatherGround *ground,
                           const CaseContext &context, const Range &band)
    : latitudes(band), pressures(survey.pressures), lid(context.height), gravity(context.planet.gravity)
{
  if (read(survey, ground, context) ||
      (band.lowest <= everywhere.lowest && band.highest >= everywhere.highest))
    return;
  latitudes = everywhere;
  CaseContext quiet = context;
  quiet.log = [](const std::string &) {};
  read(survey, ground, quiet);
}

bool WeatherState::read(const WeatherSurvey &survey, const WeatherGround *ground, const CaseContext &context)
{
  context.log(text("The state is read on the levels ", listed(pressures), " hPa."));
  std::vector<double> means_at_top;
  std::set<std::size_t> row_counts;
  const auto read_levels = [&](const WeatherSurvey::Source &source, bool may_lack_levels = false) {
    LevelReader reader(source, pressures, heights, ground, context, latitudes);
    LevelFields fields = reader.read(may_lack_levels);
    means_at_top.push_back(reader.mean_at_top);
    row_counts.insert(reader.row_counts.begin(), reader.row_counts.end());
    return fields;
  };
  heights = read_levels(survey.sources[0]);
  temperatures = read_levels(survey.sources[1]);
  require_thickness(survey, heights, temperatures, latitudes);
  eastward = read_levels(survey.sources[2]);
  northward = read_levels(survey.sources[3]);
  bool has_rebuilt_poles = false;
  for (std::size_t k = 0; k < pressures.size(); ++k)
    has_rebuilt_poles = drop_inconsistent_poles(eastward[k], northward[k]) || has_rebuilt_poles;
  if (has_rebuilt_poles)
    context.log(polar_wind_notice);
  if (survey.humidity)
    vapour = vapour_mixing_ratios(read_levels(*survey.humidity, true), survey.humidity->quantity,
                                  temperatures, pressures, context.log);
  else
    context.log("No humidity is read.");

  at_top = {means_at_top[0] * earth::gravity / gravity, means_at_top[1]};
  if (at_top.height < lid)
    context.log(text("Above ", pressures.back(), " hPa the air fades into the standard atmosphere at rest."));
  return static_cast<double>(*row_counts.rbegin()) <=
         similar_spacings * static_cast<double>(*row_counts.begin());
}

Sounding WeatherState::sounding(const Place &place) const
{
  const double stretch = earth::gravity / gravity; // The heights stand for geopotentials.
  const std::vector<double> z = column_at(heights, place);
  const std::vector<double> t = column_at(temperatures, place);
  const std::vector<double> r = column_at(vapour, place);
  const std::vector<double> u = column_at(eastward, place, Parity::wind_component);
  const std::vector<double> v = column_at(northward, place, Parity::wind_component);
  std::vector<SoundingLevel> levels;
  for (std::size_t k = 0; k < pressures.size(); ++k)
    levels.push_back({pressures[k], stretch * z[k], t[k], r.empty() ? 0 : r[k], {u[k], v[k]}});
  return {std::move(levels), at_top, lid, gravity};
}
} // namespace bora::internal
