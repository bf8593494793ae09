#pragma once

#include <bora/base/constants.h>

#include "numerics/cubic_spline.h"

#include <cmath>
#include <functional>

namespace bora::internal
{
/// Π at a @p pressure in Pa.
inline double exner_at(double pressure)
{
  return std::pow(pressure / air::surface_pressure, air::gas_constant / air::cp);
}

/// The pressure in Pa at an @p exner pressure Π.
inline double pressure_at(double exner)
{
  return air::surface_pressure * std::pow(exner, air::cp / air::gas_constant);
}

/// A column in hydrostatic balance, cp θρ dΠ/dz = -g.
struct HydrostaticColumn
{
  /// Π at the height @p z, from its value at the height @p start. It takes Runge-Kutta steps of @p step, in
  /// m, and a shorter last one.
  double exner(double z, double start, double start_exner, double step) const;

  /// Π between z = 0 and @p top, from values that lie @p step apart.
  CubicSpline tabulate(double top, double step, double at_ground = 1) const;

  double gravity;
  std::function<double(double z, double exner)> density_theta;
};
} // namespace bora::internal
