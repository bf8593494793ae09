#include "fields/below_ground.h"

#include <bora/base/constants.h>

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
/// Air in which T = temperature × (p / surface pressure)^exponent.
struct Polytrope
{
  double temperature;
  double exponent;
};

/// Very warm and very cold ground is moderated, or it would show as false lows and highs at sea level.
Polytrope moderated(const BelowGround &below)
{
  constexpr double warm = 290.5;
  constexpr double cold = 255;
  const double surface = below.surface_temperature;
  const double exponent_per_lapse_rate = air::gas_constant / below.gravity;
  if (surface + BelowGround::lapse_rate * below.ground <= warm)
    return {surface < cold ? (cold + surface) / 2 : surface,
            BelowGround::lapse_rate * exponent_per_lapse_rate};
  if (surface > warm)
    return {(warm + surface) / 2, 0};
  return {surface, (warm - surface) / below.ground * exponent_per_lapse_rate};
}
} // namespace

double BelowGround::sea_level_pressure() const
{
  const auto [temperature, exponent] = moderated(*this);
  const double depth = gravity * ground / (air::gas_constant * temperature);
  const double x = exponent * depth;
  return surface_pressure * std::exp(depth * (1 - x / 2 + x * x / 3));
}

double BelowGround::height_at(double pressure) const
{
  const auto [temperature, exponent] = moderated(*this);
  const double depth = std::log(pressure / surface_pressure);
  const double x = exponent * depth;
  return ground - air::gas_constant * temperature / gravity * depth * (1 + x / 2 + x * x / 6);
}

double BelowGround::temperature_at(double pressure) const
{
  // Between 2000 and 2500 m of ground, the temperature at sea level comes to be capped at 298 K.
  double rate = lapse_rate;
  if (ground > 2000) {
    const double excess = std::max(surface_temperature + lapse_rate * ground - 298, 0.);
    rate = std::max(lapse_rate - std::min((ground - 2000) / 500, 1.) * excess / ground, 0.);
  }
  return surface_temperature * std::pow(pressure / surface_pressure, rate * air::gas_constant / gravity);
}
} // namespace bora::internal
