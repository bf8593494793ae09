#include "analyses/model_levels.h"

#include <bora/physics/water.h>

#include "analyses/sounding.h"
#include "input/derived_field.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Values = std::vector<double>;

constexpr double lapse_exponent = standard_lapse_rate * gpm_per_kelvin; // Of the pressure, under the ground.

/// A field of the ground, which ECMWF keeps on the first model level.
struct AtGround
{
  static std::optional<AtGround> find(const DataFiles &files, const FieldOrigin &start, FieldRequest request)
  {
    request = start.matching(request);
    for (const bool on_model_levels : {false, true}) {
      request.on_model_levels = on_model_levels;
      WeatherSource source{request.quantity, FieldSeries(files, request)};
      if (!source.series.exists())
        continue;
      source.series.require();
      source.time = source.series.choose_time(source.origin);
      const std::vector<double> levels = source.filled_levels();
      if (levels.size() < 2)
        return AtGround{source, levels.empty() ? std::nullopt : std::optional(levels[0])};
    }
    return {};
  }

  WeatherSource source;
  std::optional<double> level;
};

/// The columns of a state. It holds the pressure levels of one quantity at a time, for they may be large.
class Columns
{
public:
  Columns(const WeatherSource &temperature, std::optional<WeatherSource> humidity, const DataFiles &files)
      : temperature(temperature), humidity(std::move(humidity)), levels(temperature.filled_levels())
  {
    const FieldOrigin &start = temperature.origin;
    FieldRequest relief{"", "", Quantity::relief};
    relief.other_dates = FieldRequest::OtherDates::accepted;
    ground = AtGround::find(files, start, relief);
    pressure = AtGround::find(files, start, {"", "lnsp"});
    if (!pressure)
      pressure = AtGround::find(files, start, {"", "", Quantity::surface_pressure});
    if (!ground || !pressure)
      temperature.series.refuse("it lies on model levels, whose heights need that model's own ",
                                ground ? "surface pressure (lnsp or sp)" : "orography (z or orog)",
                                ". Add it to Case/Weather/File.");
    require_fit(ground->source);
    require_fit(pressure->source);

    for (const double level : levels) {
      const Levels &own = temperature.series.holder(temperature.time, level).levels;
      b.push_back(
          own.b[std::find(own.pressures.begin(), own.pressures.end(), level) - own.pressures.begin()]);
    }
    const auto is_wide = [](double lower, double upper) { return lower - upper > 150; };
    if (levels.size() < 5 || levels.front() < 950 || levels.back() > 250 ||
        std::adjacent_find(levels.begin(), levels.end(), is_wide) != levels.end())
      temperature.series.refuse(
          "its ", levels.size(), " model levels lie near ", listed(levels),
          " hPa. Heights need all levels from the ground to 250 hPa or above. Add the others.");
    for (int level = 1025; level >= 100; level -= 25)
      targets.push_back(level);
    targets.insert(targets.end(), {85, 70, 60, 50, 40, 30, 20, 15, 10, 7, 5, 3, 2, 1, 0.5, 0.2, 0.1});
    while (targets.back() < pressure_at(levels.size() - 1, 1100))
      targets.pop_back();
  }

  /// Throws InputError unless a @p source has the temperature's grid, and its levels if it has several.
  void require_fit(const WeatherSource &source) const
  {
    if (!source.lies_on(temperature.field()))
      source.series.refuse("it lies on another grid than ", temperature.origin.name,
                           ". On model levels, give all fields on one grid.");
    const std::vector<double> own = is_of_air(source.quantity) ? source.filled_levels() : levels;
    if (!std::equal(own.begin(), own.end(), levels.begin(), levels.end(), is_same_level))
      source.series.refuse("it has ", own.size(), " model levels, and the temperature has ", levels.size(),
                           " or others. Give both on the same levels.");
  }

  /// For the height, the @p source is the temperature's.
  Values read(const WeatherSource &source, Quantity quantity, double target, const RecordPart &part)
  {
    if (const std::tuple key(quantity, part.first, part.count); key != held) {
      held.reset();
      interpolate(source, quantity, part);
      held = key;
    }
    const std::vector<float> &values =
        on_targets[std::find(targets.begin(), targets.end(), target) - targets.begin()];
    return {values.begin(), values.end()};
  }

  std::vector<double> targets; ///< In hPa, from the ground up.

private:
  /// One point's air on a level. The `value` of a height is its virtual temperature.
  struct Point
  {
    double pressure;
    double value;
    double height;
  };

  double pressure_at(std::size_t k, double at_ground) const { return levels[k] + b[k] * (at_ground - 1000); }

  /// In hPa.
  Values surface_pressure(const RecordPart &part) const
  {
    Values values = pressure->source.read(pressure->level, part);
    for (double &value : values) {
      value = pressure->source.quantity == Quantity::any ? std::exp(value) / 100 : value;
      if (value < 250 || value > 1150)
        pressure->source.series.refuse("it gives a surface pressure of ", value, " hPa. Correct its units.");
    }
    return values;
  }

  /// The @p temperatures of level @p k become virtual ones.
  void add_weight_of_vapour(Values &temperatures, std::size_t k, const Values &at_ground,
                            const RecordPart &part) const
  {
    const Values measure = humidity ? humidity->read(levels[k], part) : Values();
    for (std::size_t i = 0; i < measure.size(); ++i) {
      const double vapour =
          humidity->quantity == Quantity::relative_humidity
              ? std::min(
                    measure[i] / 100 *
                        water::saturation_mixing_ratio(temperatures[i], 100 * pressure_at(k, at_ground[i])),
                    0.05)
          : humidity->quantity == Quantity::specific_humidity ? measure[i] / (1 - measure[i])
                                                              : measure[i];
      temperatures[i] *= water::density_factor(vapour, 0.);
    }
  }

  /// The value at a @p target pressure under an @p upper level, and over a @p lower one if there is any.
  static double value_at(double target, Quantity quantity, const Point *lower, const Point &upper)
  {
    const bool is_height = quantity == Quantity::height;
    if (lower == nullptr) {
      const double warming = std::pow(target / upper.pressure, lapse_exponent);
      return is_height ? upper.height - upper.value * (warming - 1) / standard_lapse_rate
             : quantity == Quantity::temperature ? upper.value * warming
                                                 : upper.value;
    }
    const double depth = std::log(lower->pressure / target);
    const double value =
        lower->value + (upper.value - lower->value) * depth / std::log(lower->pressure / upper.pressure);
    return is_height ? lower->height + gpm_per_kelvin * depth * (lower->value + value) / 2 : value;
  }

  /// Goes once up the model's levels.
  void interpolate(const WeatherSource &source, Quantity quantity, const RecordPart &part)
  {
    const Values at_ground = surface_pressure(part);
    const Values relief = ground->source.read(ground->level, part);
    on_targets.assign(targets.size(), std::vector<float>(at_ground.size(), NAN));
    std::vector<Point> below(at_ground.size());
    std::vector<std::size_t> next(at_ground.size());
    for (std::size_t k = 0; k < levels.size(); ++k) {
      Values values = source.read(levels[k], part);
      if (quantity == Quantity::height)
        add_weight_of_vapour(values, k, at_ground, part);
      for (std::size_t i = 0; i < values.size(); ++i) {
        const Point lower = k == 0 ? Point{at_ground[i], values[i], relief[i]} : below[i];
        Point upper{pressure_at(k, at_ground[i]), values[i], 0};
        if (quantity == Quantity::height)
          upper.height = lower.height + gpm_per_kelvin * (lower.value + upper.value) / 2 *
                                            std::log(lower.pressure / upper.pressure);
        for (std::size_t &t = next[i]; t < targets.size() && targets[t] >= upper.pressure; ++t)
          on_targets[t][i] =
              static_cast<float>(value_at(targets[t], quantity, k == 0 ? nullptr : &lower, upper));
        below[i] = upper;
      }
    }
  }

  WeatherSource temperature;
  std::optional<WeatherSource> humidity;
  std::optional<AtGround> ground;
  std::optional<AtGround> pressure;
  std::vector<double> levels; ///< As in Levels, from the ground up.
  std::vector<double> b;
  std::optional<std::tuple<Quantity, std::array<std::size_t, 2>, std::array<std::size_t, 2>>> held;
  std::vector<std::vector<float>> on_targets;
};
} // namespace

void move_to_pressure_levels(std::vector<WeatherSource> &sources, std::optional<WeatherSource> &humidity,
                             const DataFiles &files)
{
  const auto columns = std::make_shared<Columns>(sources[0], humidity, files);
  const auto moved = [&](const WeatherSource &source, Quantity quantity) {
    columns->require_fit(source);
    const auto read = [columns, source, quantity](double pressure, const RecordPart &part) {
      return columns->read(source, quantity, pressure, part);
    };
    const auto field = std::make_shared<DerivedField>(
        source.field(), quantity, source.series.times()[source.time], columns->targets, read);
    WeatherSource result{quantity, FieldSeries(field, quantity), 0, source.origin};
    result.origin.report += text(", made from ", source.series.levels(source.time).size(), " model levels");
    return result;
  };
  WeatherSource height = moved(sources[0], Quantity::height);
  if (!humidity)
    height.origin.warnings.emplace_back(
        "without a humidity, the heights of its model levels are up to 30 m too low. Add one.");
  for (WeatherSource &source : sources)
    source = moved(source, source.quantity);
  if (humidity)
    humidity = moved(*humidity, humidity->quantity);
  sources.insert(sources.begin(), std::move(height));
}
} // namespace bora::internal
