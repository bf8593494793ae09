#pragma once

#include <bora/base/constants.h>

#include <algorithm>
#include <cmath>
#include <type_traits>

/// Water in the air. Its mixing ratios are in kg for each kg of dry air.
namespace bora::water
{
constexpr double gas_constant = 461.5;                       ///< Of vapour, in J/(kg K).
constexpr double epsilon = air::gas_constant / gas_constant; ///< The molar mass over that of dry air.
constexpr double cp_vapour = 1870;                           ///< J/(kg K)
constexpr double cp_liquid = 4190;                           ///< J/(kg K)
constexpr double cp_ice = 2106;                              ///< J/(kg K)
constexpr double constant_latent_heat = 2.5e6;               ///< Goes with dry heat capacities, in J/kg.

/// Of condensation at a @p temperature in K, in J/kg.
constexpr double latent_heat(double temperature)
{
  return 2.501e6 - (cp_liquid - cp_vapour) * (temperature - 273.15);
}

/// The same for other kinds of numbers, such as SIMD packs.
template <typename Number, typename = std::enable_if_t<std::is_class_v<Number>>>
Number latent_heat(const Number &temperature)
{
  return latent_heat(0) - (cp_liquid - cp_vapour) * temperature;
}

/// The heat capacity at constant pressure of 1 kg of dry air with its water, in J/K.
template <typename Number>
Number moist_cp(const Number &vapour, const Number &liquid)
{
  return air::cp + cp_vapour * vapour + cp_liquid * liquid;
}

/// θρ/θ: how much lighter moist air is than dry air of the same pressure and temperature.
template <typename Number>
Number density_factor(const Number &vapour, const Number &liquid)
{
  return (1. + vapour * (1 / epsilon)) / (1. + vapour + liquid);
}

/// The pressure of saturated vapour over liquid water, in Pa (Bolton 1980).
inline double saturation_pressure(double temperature)
{
  return 611.2 * std::exp(17.67 * (temperature - 273.15) / (temperature - 29.65));
}

/// The mixing ratio of saturated vapour at a @p temperature in K and a @p pressure in Pa. It stops at ε in
/// air so thin that water would nearly boil.
inline double saturation_mixing_ratio(double temperature, double pressure)
{
  const double e = saturation_pressure(temperature);
  return e < pressure / 2 ? epsilon * e / (pressure - e) : epsilon;
}

/// A formula for saturation, by default the one above. At the temperature T the vapour's pressure is
/// e = e₀ exp(a (T - T₀)/(T - T₁)), and at the pressure p its mixing ratio is ε e/(p - δ e).
struct SaturationLaw
{
  /// For numbers or SIMD packs, in K and Pa.
  template <typename Number>
  Number mixing_ratio(const Number &temperature, const Number &pressure) const
  {
    using std::exp, std::min;
    const Number e = min(e0 * exp(a * (temperature - t0) / (temperature - t1)), 0.5 * pressure);
    return epsilon * e / (pressure - delta * e);
  }

  double e0 = 611.2;  ///< Pa
  double a = 17.67;   ///< A pure number.
  double t0 = 273.15; ///< K
  double t1 = 29.65;  ///< K
  double delta = 1;   ///< 0 where the vapour's share of the pressure is neglected.
};
} // namespace bora::water
