#pragma once

namespace bora
{
constexpr double pi = 3.14159265358979323846;
constexpr double radians_per_degree = pi / 180; ///< Parameters give angles in degrees.
constexpr double seconds_per_day = 86400;       ///< The length of `1 day` in a parameter file.

/// The planet of Williamson et al. (1992).
namespace earth
{
constexpr double radius = 6.37122e6;       ///< m
constexpr double rotation_rate = 7.292e-5; ///< 1/s
constexpr double gravity = 9.80616;        ///< m/s²
} // namespace earth

/// Dry air on the vertical slice.
namespace air
{
constexpr double gravity = 9.81;         ///< m/s²
constexpr double gas_constant = 287;     ///< J/(kg K)
constexpr double cp = 1004.5;            ///< J/(kg K)
constexpr double cv = cp - gas_constant; ///< J/(kg K)
constexpr double surface_pressure = 1e5; ///< Pa
} // namespace air
} // namespace bora
