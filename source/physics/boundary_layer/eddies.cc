#include "physics/boundary_layer/eddies.h"

namespace bora::internal
{
namespace
{
double squared_wind_change(const ColumnAir &air, int from, int to)
{
  return std::pow(air.u[to] - air.u[from], 2) + std::pow(air.v[to] - air.v[from], 2);
}

/// Where the bulk Richardson number reaches 0.3, for air from the lowest level with a @p head_start of
/// buoyancy.
double top_of_layer(const ColumnAir &air, double u_star, double head_start)
{
  constexpr double critical = 0.3;
  const double lowest = air.virtual_theta(0);
  double below = 0;
  for (int k = 1; k < air.n; ++k) {
    const double number = (air.gravity * (air.virtual_theta(k) / lowest - 1) - head_start) *
                          (air.z[k] - air.z[0]) / (squared_wind_change(air, 0, k) + 100 * u_star * u_star);
    if (number >= critical)
      return air.z[k - 1] + (critical - below) / (number - below) * (air.z[k] - air.z[k - 1]);
    below = number;
  }
  return air.z.back();
}

double local_diffusivity(const ColumnAir &air, int k)
{
  constexpr double longest = 30; // m
  const double length = von_karman * air.faces[k] * longest / (von_karman * air.faces[k] + longest);
  const double shear_squared =
      squared_wind_change(air, k - 1, k) / std::pow(air.z[k] - air.z[k - 1], 2) + 1e-10;
  const double richardson = air.stability(k) / shear_squared;
  return length * length * std::sqrt(shear_squared) *
         (richardson > 0 ? 1 / (1 + 10 * richardson * (1 + 8 * richardson)) : std::sqrt(1 - 18 * richardson));
}
} // namespace

Eddies::Eddies(const ColumnAir &air, double u_star, double buoyancy_flux)
    : height(top_of_layer(air, u_star, 0)), viscosity(air.n), diffusivity(air.n), thermals(air.n + 1)
{
  const double cube = u_star * u_star * u_star;
  // The velocity of the eddies in unstable air, which grows through the lowest tenth of the layer.
  const auto mixed_velocity = [&](double z) {
    return std::cbrt(cube + 6 * buoyancy_flux * std::min(z, 0.1 * height));
  };
  if (buoyancy_flux > 0) {
    height = top_of_layer(air, u_star, 8.5 * buoyancy_flux / mixed_velocity(height));
    convective_velocity = std::cbrt(buoyancy_flux * height);
  }
  for (int k = 1; k < air.n; ++k) {
    const double z = air.faces[k];
    viscosity[k] = diffusivity[k] = local_diffusivity(air, k);
    if (z >= height)
      continue;
    const double zeta = -von_karman * buoyancy_flux * z / cube;
    const double velocity =
        buoyancy_flux > 0 ? mixed_velocity(z) : u_star / (zeta < 1 ? 1 + 5 * zeta : 5 + zeta);
    const double profile = von_karman * velocity * z * std::pow(1 - z / height, 2);
    const double prandtl = buoyancy_flux > 0
                               ? std::sqrt(u_star / velocity) +
                                     0.288 * convective_velocity / velocity * std::min(10 * z / height, 1.)
                               : 1;
    viscosity[k] = std::max(viscosity[k], profile);
    diffusivity[k] = std::max(diffusivity[k], profile / prandtl);
    if (buoyancy_flux > 0)
      thermals[k] =
          7.2 * profile / prandtl * convective_velocity / (std::pow(mixed_velocity(height), 2) * height);
  }
}
} // namespace bora::internal
