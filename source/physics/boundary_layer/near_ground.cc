#include "physics/boundary_layer/near_ground.h"

namespace bora::internal
{
namespace
{
double dew_point_of(double vapour, double pressure)
{
  const double x =
      std::log(std::max(pressure * vapour / (water::epsilon + vapour), 1e-6) / over_water.e0) / over_water.a;
  return (over_water.t0 - x * over_water.t1) / (1 - x);
}
} // namespace

const SurfaceNumbers<NearGround> &NearGround::fields()
{
  static const SurfaceNumbers<NearGround> all{
      {&NearGround::temperature,
       surface_map({"temperature_2m", "K", "temperature at 2 m", "air_temperature"})},
      {&NearGround::dew_point,
       surface_map({"dewpoint_2m", "K", "dew point at 2 m", "dew_point_temperature"})},
      {&NearGround::skin_temperature,
       surface_map({"skin_temperature", "K", "skin temperature", "surface_temperature"}, not_negative)},
      {&NearGround::u, surface_map({"u_10m", "m s-1", "eastward wind at 10 m", "eastward_wind"})},
      {&NearGround::v, surface_map({"v_10m", "m s-1", "northward wind at 10 m", "northward_wind"})},
      {&NearGround::gust,
       surface_map({"gust_10m", "m s-1", "gusts at 10 m", "wind_speed_of_gust"}, not_negative)},
      {&NearGround::friction_velocity,
       surface_map({"friction_velocity", "m s-1", "friction velocity"}, not_negative, false)},
      {&NearGround::convective_velocity,
       surface_map({"convective_velocity", "m s-1", "velocity of the thermals"}, not_negative, false)},
      {&NearGround::height, surface_map({"boundary_layer_height", "m", "height of the boundary layer",
                                         "atmosphere_boundary_layer_thickness"},
                                        not_negative)},
      {&NearGround::albedo,
       surface_map({"albedo", "1", "albedo of the ground", "surface_albedo"}, {0, 1}, false)},
      {&NearGround::sensible_heat,
       surface_map(summed({"sensible_heat", "J m-2", "upward sensible heat since the start"}))},
      {&NearGround::latent_heat,
       surface_map(summed({"latent_heat", "J m-2", "upward latent heat since the start"}))},
      {&NearGround::precipitation,
       surface_map(summed({"precipitation_on_land", "kg m-2", "precipitation that the land has taken"}),
                   not_negative, false)}};
  return all;
}

const SurfaceNumbers<Sky> &Sky::fields()
{
  static const SurfaceNumbers<Sky> all{
      {&Sky::shortwave, surface_map({"downward_shortwave", "W m-2", "sunlight at the ground",
                                     "surface_downwelling_shortwave_flux_in_air"},
                                    not_negative, false)},
      {&Sky::longwave, surface_map({"downward_longwave", "W m-2", "longwave radiation at the ground",
                                    "surface_downwelling_longwave_flux_in_air"},
                                   not_negative, false)}};
  return all;
}

void NearGround::observe(const ColumnAir &air, double surface_pressure, const std::vector<Tile> &tiles,
                         const std::vector<SurfaceLayer> &layers)
{
  double emission = 0, vapour = 0, wind_share = 0;
  temperature = -2 * air.gravity / air::cp;
  friction_velocity = 0;
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    const Tile &tile = tiles[t];
    const double rest = 1 - layers[t].share_at_screen();
    emission += tile.share * std::pow(tile.temperature, 4);
    temperature +=
        tile.share * (air.static_energy(0) / air::cp + rest * tile.heat_flux / (air::cp * tile.exchange));
    vapour += tile.share * (air.vapour[0] + rest * tile.evaporation / tile.exchange);
    wind_share += tile.share * layers[t].share_at_mast();
    friction_velocity += tile.share * layers[t].friction_velocity();
  }
  skin_temperature = std::sqrt(std::sqrt(emission));
  dew_point = std::min(dew_point_of(vapour, surface_pressure), temperature);
  u = wind_share * air.u[0];
  v = wind_share * air.v[0];
  gust = std::hypot(u, v) + 7.2 * friction_velocity; // As at ECMWF.
}
} // namespace bora::internal
