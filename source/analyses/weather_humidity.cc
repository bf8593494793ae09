#include "analyses/weather_humidity.h"

#include <bora/base/errors.h>
#include <bora/physics/water.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The mixing ratio that the stratosphere has, within a factor of two.
constexpr double stratospheric_vapour = 3e-6;

/// In Pa. GFS and the IFS take relative humidity over ice below about -23 °C, and blend up to 0 °C.
double saturation_over(Phase phase, double temperature)
{
  const double over_ice = 611.21 * std::exp(22.587 * (temperature - 273.16) / (temperature + 0.7));
  const double liquid_share = phase == Phase::water || temperature > 273.16 ? 1
                              : phase == Phase::ice
                                  ? 0
                                  : std::pow(std::clamp((temperature - 250.16) / 23, 0., 1.), 2);
  return liquid_share * water::saturation_pressure(temperature) + (1 - liquid_share) * over_ice;
}

/// @p pressure is in Pa.
double mixing_ratio(double value, Quantity kind, Phase phase, double temperature, double pressure)
{
  if (kind != Quantity::relative_humidity)
    return kind == Quantity::specific_humidity ? value / (1 - value) : value;
  const double e = std::min(value / 100 * saturation_over(phase, temperature), pressure / 2);
  const double ratio = water::epsilon * e / (pressure - e);
  // In thin, warm air the last digit of a relative humidity is worth more than all the vapour there.
  constexpr double above_any_tropopause = 7500;
  return pressure < above_any_tropopause ? std::min(ratio, 2 * stratospheric_vapour) : ratio;
}

/// Fills empty levels from their neighbours. Above the last, vapour falls with the cube of the pressure.
template <typename Field>
void fill_levels(std::vector<Field> &vapour, const std::vector<double> &pressures)
{
  const auto has_values = [](const Field &field) { return !field.values.empty(); };
  for (std::size_t k = 0; k < vapour.size(); ++k) {
    if (has_values(vapour[k]))
      continue;
    const auto next = std::find_if(vapour.begin() + static_cast<std::ptrdiff_t>(k), vapour.end(), has_values);
    vapour[k] = k == 0 ? *next : vapour[k - 1];
    if (next == vapour.end())
      for (double &value : vapour[k].values)
        value = std::max(value * std::pow(pressures[k] / pressures[k - 1], 3),
                         std::min(value, stratospheric_vapour));
    else if (k > 0) {
      const Field upper = resampled(*next, vapour[k]);
      const double share = std::log(pressures[k - 1] / pressures[k]) /
                           std::log(pressures[k - 1] / pressures[next - vapour.begin()]);
      for (std::size_t i = 0; i < upper.values.size(); ++i)
        vapour[k].values[i] += share * (upper.values[i] - vapour[k].values[i]);
    }
  }
}
} // namespace

template <typename Field>
std::vector<Field> vapour_mixing_ratios(std::vector<Field> humidity, Quantity kind, Phase phase,
                                        const std::vector<Field> &temperatures,
                                        const std::vector<double> &pressures,
                                        const std::function<void(const std::string &)> &log)
{
  std::size_t n_values = 0;
  std::size_t n_negative = 0;
  std::size_t n_supersaturated = 0;
  for (std::size_t k = 0; k < humidity.size(); ++k) {
    std::vector<double> &values = humidity[k].values;
    if (values.empty())
      continue;
    const Field temperature = resampled(temperatures[k], humidity[k]);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double ratio = mixing_ratio(values[i], kind, phase, temperature.values[i], 100 * pressures[k]);
      const double saturation = water::saturation_mixing_ratio(temperature.values[i], 100 * pressures[k]);
      n_negative += ratio < 0 ? 1 : 0;
      n_supersaturated += ratio > saturation * (1 + 1e-9) ? 1 : 0;
      values[i] = std::clamp(ratio, 0., saturation);
    }
    n_values += values.size();
  }
  if (n_negative + n_supersaturated > 0)
    log(text("The humidity is clipped at ", n_negative, " points below zero and ", n_supersaturated,
             " above saturation, of ", n_values, "."));
  fill_levels(humidity, pressures);
  return humidity;
}

template LevelFields vapour_mixing_ratios(LevelFields, Quantity, Phase, const LevelFields &,
                                          const std::vector<double> &,
                                          const std::function<void(const std::string &)> &);
template std::vector<MapField> vapour_mixing_ratios(std::vector<MapField>, Quantity, Phase,
                                                    const std::vector<MapField> &,
                                                    const std::vector<double> &,
                                                    const std::function<void(const std::string &)> &);
} // namespace bora::internal
