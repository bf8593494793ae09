#include "analyses/sounding.h"

#include <bora/physics/water.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The corners of the standard atmosphere: hPa and K.
constexpr std::array<std::array<double, 2>, 8> standard_corners{{{1013.25, 288.15},
                                                                 {226.3, 216.65},
                                                                 {54.75, 216.65},
                                                                 {8.68, 228.65},
                                                                 {1.109, 270.65},
                                                                 {0.6694, 270.65},
                                                                 {0.03956, 214.65},
                                                                 {0.003734, 186.95}}};

/// The distance between two levels in scale heights.
double depth(const SoundingLevel &lower, const SoundingLevel &upper)
{
  return std::log(lower.pressure / upper.pressure);
}
} // namespace

double standard_temperature(double pressure)
{
  for (std::size_t i = 1; i < standard_corners.size(); ++i)
    if (const auto &[lower, upper] = std::pair(standard_corners[i - 1], standard_corners[i]);
        pressure >= upper[0])
      return lower[1] + (upper[1] - lower[1]) * std::log(lower[0] / pressure) / std::log(lower[0] / upper[0]);
  return standard_corners.back()[1];
}

AirValues air_values(const SoundingLevel &level, bool is_moist)
{
  const double exner = std::pow(100 * level.pressure / air::surface_pressure, air::gas_constant / air::cp);
  const double factor = is_moist ? 1 : water::density_factor(level.vapour, 0.);
  return {exner, factor * level.temperature / exner, level.wind};
}

double standard_height(double pressure)
{
  double integral = 0;
  for (std::size_t i = 0; i < standard_corners.size() && (i == 0 || pressure < standard_corners[i][0]); ++i) {
    const double top =
        i + 1 < standard_corners.size() ? std::max(pressure, standard_corners[i + 1][0]) : pressure;
    integral +=
        (standard_corners[i][1] + standard_temperature(top)) / 2 * std::log(standard_corners[i][0] / top);
  }
  return air::gas_constant / earth::gravity * integral;
}

Sounding::Sounding(std::vector<SoundingLevel> given, const GlobalMeans &at_top, double lid, double gravity)
    : levels(std::move(given)), metres_per_kelvin(air::gas_constant / gravity)
{
  for (SoundingLevel &level : levels) {
    level.vapour = std::max(level.vapour, 0.);
    level.temperature *= water::density_factor(level.vapour, 0.);
  }
  reconcile_heights();
  continue_upward(at_top, lid);
  std::vector<double> u;
  std::vector<double> v;
  for (const SoundingLevel &level : levels) {
    heights.push_back(level.height);
    u.push_back(level.wind.u);
    v.push_back(level.wind.v);
  }
  eastward = CubicSpline(heights, u);
  northward = CubicSpline(heights, v);
}

/// Files round their heights, and across a thin layer half a metre is worth a kelvin. So only levels about a
/// kilometre apart keep their heights, and the temperature places those between. Where the heights ask for
/// warmer or colder air on both sides of a level, as they do under the ground, its temperature follows.
void Sounding::reconcile_heights()
{
  constexpr double least_depth = 0.14;
  const std::size_t n = levels.size();
  const auto thickness = [&](std::size_t k) {
    return metres_per_kelvin * (levels[k].temperature + levels[k + 1].temperature) / 2 *
           depth(levels[k], levels[k + 1]);
  };
  std::vector<double> excess(n - 1); // Of each layer's true thickness, as a share.
  for (std::size_t bottom = 0, top = 1; top < n; ++top) {
    if (top + 1 < n &&
        std::min(depth(levels[bottom], levels[top]), depth(levels[top], levels.back())) < least_depth)
      continue;
    double sum = 0;
    for (std::size_t k = bottom; k < top; ++k)
      sum += thickness(k);
    const double ratio = (levels[top].height - levels[bottom].height) / sum;
    for (; bottom < top; ++bottom) {
      levels[bottom + 1].height = levels[bottom].height + ratio * thickness(bottom);
      excess[bottom] = ratio - 1;
    }
  }
  for (std::size_t k = 0; k < n; ++k) {
    const double below = excess[k == 0 ? 0 : k - 1];
    const double above = excess[std::min(k, n - 2)];
    levels[k].temperature *= 1 + std::clamp(0., std::min(below, above), std::max(below, above));
  }
}

/// Above the data the air turns into the standard stratosphere at rest. The wind and the height's departure
/// from its global mean fade alike, which keeps them in geostrophic balance. The temperature's departures
/// fade slowly enough to leave a tropical column stable.
void Sounding::continue_upward(const GlobalMeans &means, double lid)
{
  constexpr double step = 0.2;      // In scale heights, as are the next three.
  constexpr double wind_fading = 1; // About as above the jets of the real atmosphere.
  constexpr double mean_fading = 0.4;
  constexpr double warmth_fading = 0.8;
  constexpr int most_steps = 100;
  const SoundingLevel top = levels.back();
  const auto stratosphere = [&](double rise) {
    return standard_temperature(std::min(top.pressure * std::exp(-rise), standard_corners[1][0]));
  };
  const auto mean_temperature = [&](double rise) {
    return stratosphere(rise) + (means.temperature - stratosphere(0)) * std::exp(-rise / mean_fading);
  };
  const double departure = top.height - means.height;
  double mean_height = means.height;
  for (int i = 1; levels.back().height < lid && i < most_steps; ++i) {
    const double rise = i * step;
    mean_height += metres_per_kelvin * step * mean_temperature(rise - step / 2);
    const double decay = std::exp(-rise / wind_fading);
    const double share = (1 + rise / wind_fading) * decay;
    const double share_slope = -rise / (wind_fading * wind_fading) * decay;
    const double exponent = std::pow(rise / warmth_fading, 2);
    const double warmth = (top.temperature - means.temperature) * std::exp(-exponent);
    levels.push_back(
        {top.pressure * std::exp(-rise),
         mean_height + departure * share + metres_per_kelvin * warmth * rise,
         mean_temperature(rise) + departure * share_slope / metres_per_kelvin + warmth * (1 - 2 * exponent),
         top.vapour * std::exp(-3 * rise),
         {share * top.wind.u, share * top.wind.v}});
  }
}

SoundingLevel Sounding::at(double height) const
{
  SoundingLevel air = height < heights.front() ? levels.front() : levels.back();
  if (height < heights.front()) {
    const double warming = 1 + standard_lapse_rate * (air.height - height) / air.temperature;
    air.temperature *= warming;
    air.pressure *= std::pow(warming, 1 / (metres_per_kelvin * standard_lapse_rate));
  } else if (height >= heights.back())
    air.pressure *= std::exp((air.height - height) / (metres_per_kelvin * air.temperature));
  else {
    const std::size_t k = knot_interval(heights, height);
    const SoundingLevel &lower = levels[k];
    const SoundingLevel &upper = levels[k + 1];
    const double length = upper.height - lower.height;
    const double t = (height - lower.height) / length;
    const double lower_slope = 1 / (metres_per_kelvin * lower.temperature);
    const double upper_slope = 1 / (metres_per_kelvin * upper.temperature);
    const auto w = hermite_weights(height - lower.height, length);
    air.pressure =
        lower.pressure * std::exp(-w[1] * lower_slope - w[2] * depth(lower, upper) - w[3] * upper_slope);
    const double slope = (1 - t) * (1 - 3 * t) * lower_slope +
                         6 * t * (1 - t) * depth(lower, upper) / length + t * (3 * t - 2) * upper_slope;
    air.temperature = 1 / (metres_per_kelvin * slope);
    air.vapour = (1 - t) * lower.vapour + t * upper.vapour;
  }
  const auto true_temperature = [&] { return air.temperature / water::density_factor(air.vapour, 0.); };
  air.vapour = std::min(air.vapour, water::saturation_mixing_ratio(true_temperature(), 100 * air.pressure));
  return {air.pressure, height, true_temperature(), air.vapour, {eastward(height), northward(height)}};
}
} // namespace bora::internal
