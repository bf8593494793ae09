#pragma once

#include <bora/physics/column_physics.h>

/// @file What the schemes of Reed and Jablonowski (2012) share.
namespace bora::internal::simple_physics
{
constexpr double heat_exchange = 0.0011; ///< The bulk coefficient of heat and vapour.

/// The bulk coefficient of momentum over the sea, at a wind @p speed in m/s.
inline double drag(double speed)
{
  return speed < 20 ? 7e-4 + 6.5e-5 * speed : 0.002;
}

/// At the lowest level, in m/s.
inline double surface_speed(const ColumnState &state)
{
  return std::sqrt(state.u[0] * state.u[0] + state.v[0] * state.v[0]);
}

/// Clausius and Clapeyron's law with a constant latent heat.
constexpr water::SaturationLaw saturation{610.78, water::constant_latent_heat / water::gas_constant / 273.16,
                                          273.16, 0, water::epsilon};

inline double specific_humidity(double mixing_ratio)
{
  return mixing_ratio / (1 + mixing_ratio);
}

inline double mixing_ratio(double specific_humidity)
{
  return specific_humidity / (1 - specific_humidity);
}

/// The specific humidity of saturated air at a @p temperature in K and a @p pressure in Pa.
inline double saturation_humidity(double temperature, double pressure)
{
  return specific_humidity(saturation.mixing_ratio(temperature, pressure));
}
} // namespace bora::internal::simple_physics
