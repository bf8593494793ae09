#include "physics/boundary_layer/surface_layer.h"

#include "physics/column_air.h"

namespace bora::internal
{
namespace
{
/// What the two stable functions ψ(ζ) have in common.
double stable_part(double zeta)
{
  constexpr double b = 2. / 3, c = 5, d = 0.35;
  return -b * (zeta - c / d) * std::exp(-d * zeta) - b * c / d;
}

double psi_of_momentum(double zeta)
{
  if (zeta >= 0)
    return stable_part(zeta) - zeta;
  const double x = std::sqrt(std::sqrt(1 - 16 * zeta));
  return std::log((1 + x) * (1 + x) * (1 + x * x) / 8) - 2 * std::atan(x) + pi / 2;
}

double psi_of_heat(double zeta)
{
  if (zeta < 0)
    return 2 * std::log((1 + std::sqrt(1 - 16 * zeta)) / 2);
  const double base = 1 + 2 * zeta / 3;
  return stable_part(zeta) + 1 - base * std::sqrt(base);
}
} // namespace

SurfaceLayer::SurfaceLayer(const Air &air, Roughness given) : air(air), roughness(given)
{
  constexpr double viscosity = 1.5e-5; // m²/s
  constexpr double charnock = 0.018;
  u_star = 0.035 * air.speed;
  for (int round = 0; round < 6; ++round) {
    if (given.momentum == 0)
      roughness = {std::min(charnock * u_star * u_star / air.gravity + 0.11 * viscosity / u_star, 0.01),
                   0.4 * viscosity / u_star};
    u_star = std::max(von_karman * air.speed / wind_profile(air.height, roughness.momentum), 1e-3);
    const double flux = air.buoyancy_flux ? *air.buoyancy_flux : heat_exchange() * air.buoyancy;
    // Without the upper bound, a calm night would cut the air off from the ground for good.
    inverse_length =
        std::clamp(-von_karman * flux * air.height / (u_star * u_star * u_star), -100., 10.) / air.height;
  }
}

double SurfaceLayer::wind_profile(double z, double z0) const
{
  return std::log1p(z / z0) - psi_of_momentum((z + z0) * inverse_length) +
         psi_of_momentum(z0 * inverse_length);
}

double SurfaceLayer::heat_profile(double z) const
{
  const double z0 = roughness.heat;
  return std::log1p(z / z0) - psi_of_heat((z + z0) * inverse_length) + psi_of_heat(z0 * inverse_length);
}

double SurfaceLayer::heat_exchange() const
{
  return von_karman * u_star / heat_profile(air.height);
}

double SurfaceLayer::share_at_mast() const
{
  const double z0 = std::min(roughness.momentum, 0.03);
  return wind_profile(10, z0) / wind_profile(air.height, z0);
}
} // namespace bora::internal
