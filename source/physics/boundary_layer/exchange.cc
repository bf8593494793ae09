#include "physics/boundary_layer/exchange.h"

namespace bora::internal
{
namespace
{
constexpr double lightness = 1 / water::epsilon - 1; ///< Of vapour: the share that it adds to θv.

/// In m²/s³.
double buoyancy_flux(const ColumnAir &air, double heat_flux, double evaporation)
{
  return air.gravity / air.density[0] *
         (heat_flux / (air::cp * air.temperature[0]) + lightness * evaporation);
}
} // namespace

template <typename Value>
double Exchange::mean(const Value &value) const
{
  double sum = 0;
  for (std::size_t t = 0; t < tiles.size(); ++t)
    sum += tiles[t].share * value(t);
  return sum;
}

void Exchange::meet(const ColumnAir &air, double convective_velocity)
{
  const double gustiness = std::max(convective_velocity, 0.5); // Or calm seas would not evaporate.
  const double speed = std::sqrt(air.u[0] * air.u[0] + air.v[0] * air.v[0] + gustiness * gustiness);
  const double temperature = air.static_energy(0) / air::cp;
  layers.clear();
  for (Tile &tile : tiles) {
    // Water is wet. How moist the other tiles are shows in what they have evaporated, if they have.
    double moister = tile.exchange > 0 ? tile.evaporation / tile.exchange : 0;
    if (tile.roughness.momentum == 0)
      moister = tile.saturation * over_water.mixing_ratio(tile.temperature, surface_pressure) - air.vapour[0];
    SurfaceLayer::Air above{air.z[0], speed, air.gravity,
                            air.gravity * (tile.temperature / temperature - 1 + lightness * moister)};
    if (given)
      above.buoyancy_flux = buoyancy_flux(air, given->heat, given->evaporation);
    tile.exchange = air.density[0] * layers.emplace_back(above, tile.roughness).heat_exchange();
    tile.heat_flux = given ? given->heat : air::cp * tile.exchange * (tile.temperature - temperature);
    tile.evaporation = given ? given->evaporation : tile.exchange * moister;
  }
}

Eddies Exchange::eddies(const ColumnAir &air) const
{
  return {air, std::sqrt(mean([&](std::size_t t) { return std::pow(layers[t].friction_velocity(), 2); })),
          buoyancy_flux(air, heat_flux(), evaporation())};
}

double Exchange::drag(const ColumnAir &air) const
{
  return air.density[0] * mean([&](std::size_t t) { return layers[t].momentum_exchange(); });
}

void Exchange::balance(const ColumnMixing &mixing)
{
  if (!given)
    balance_skins(tiles, mixing.response(surface_pressure));
}

double Exchange::heat_flux() const
{
  return mean([&](std::size_t t) { return tiles[t].heat_flux; });
}

double Exchange::evaporation() const
{
  return mean([&](std::size_t t) { return tiles[t].evaporation; });
}

double Exchange::latent_flux() const
{
  return mean([&](std::size_t t) { return tiles[t].latent_heat() * tiles[t].evaporation; });
}
} // namespace bora::internal
