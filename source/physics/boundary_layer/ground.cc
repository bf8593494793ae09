#include "physics/boundary_layer/ground.h"

#include "physics/radiation/sun.h"

namespace bora::internal
{
Ground::Ground(ColumnBlock &block)
    : soil{block.soil_thickness, block.soil_thickness, block.soil_thickness}, block(block),
      of_land(LandSurface::fields().in(block)), of_sea(Sea::fields().in(block)),
      of_sky(Sky::fields().in(block)), of_near(NearGround::fields().in(block)),
      soil_temperature(block.write("soil_temperature")), soil_moisture(block.write("soil_moisture"))
{
}

void Ground::load(int i)
{
  surface = of_land.load(i);
  sea = of_sea.load(i);
  sky = of_sky.load(i);
  near = of_near.load(i);
  for (int k = 0; k < static_cast<int>(soil.thickness.size()); ++k) {
    soil.temperature[k] = soil_temperature(k, i);
    soil.moisture[k] = soil_moisture(k, i);
  }
}

void Ground::store(int i)
{
  near.albedo = surface.share * surface.albedo() + (1 - surface.share) * sea.albedo();
  of_land.store(surface, i);
  of_sea.store(sea, i);
  of_near.store(near, i);
  for (int k = 0; k < static_cast<int>(soil.thickness.size()); ++k) {
    soil_temperature(k, i) = soil.temperature[k];
    soil_moisture(k, i) = soil.moisture[k];
  }
}

void Ground::complete(int i, double temperature)
{
  const double of_case = block.surface_temperature[i] > 0 ? block.surface_temperature[i] : temperature;
  surface.share = surface.share < 0 ? block.land_fraction[i] : surface.share;
  surface.temperature = surface.temperature > 0 ? surface.temperature : of_case;
  for (double &layer : soil.temperature)
    layer = layer > 0 ? layer : of_case;
  surface.snow_temperature = std::min((surface.temperature + soil.temperature[0]) / 2, freezing_point);

  const bool is_real = sea.follows_seasons > 0.5;
  if (sea.ice < 0) // Lakes freeze under cold air.
    sea.ice = is_real ? std::clamp((Sea::freezing - temperature) / 5, 0., 1.) : 0;
  sea.temperature = sea.temperature > 0 ? sea.temperature : of_case;
  sea.temperature = is_real ? std::max(sea.temperature, Sea::freezing) : sea.temperature;
  sea.ice_skin = sea.ice_temperature = std::min(temperature, Sea::freezing);
}

void Ground::follow_sea(int i, double step)
{
  // A change of degree may leave these just below zero, since their bounds allow for the mark of the unknown.
  surface.share = std::max(surface.share, 0.);
  sea.ice = std::max(sea.ice, 0.);
  if (sea.follows_seasons > 0.5 && surface.share < 1)
    sea.follow_seasons({block.longitude[i], block.latitude[i]}, days_of_year(block.date), step);
  else if (sea.follows_seasons <= 0.5 && block.surface_temperature[i] > 0)
    sea.temperature = block.surface_temperature[i];
}

std::vector<Tile> Ground::tiles(const Land &land, const ColumnAir &air, double step) const
{
  std::vector<Tile> present;
  if (surface.share > 0)
    present.push_back(land.tile(
        sky.shortwave, sky.longwave,
        std::max(over_water.mixing_ratio(air.temperature[0], air.pressure[0]) - air.vapour[0], 0.)));
  if ((1 - surface.share) * (1 - sea.ice) > 0)
    present.push_back(sea.water_tile(1 - surface.share));
  if (has_ice())
    present.push_back(sea.ice_tile(1 - surface.share, sky.shortwave, sky.longwave, step));
  return present;
}

void Ground::finish(Land &land, const std::vector<Tile> &tiles, double density, double step)
{
  if (surface.share > 0)
    land.finish(tiles.front(), tiles.front().exchange / density);
  if (has_ice())
    sea.finish_ice(tiles.back(), step);
}
} // namespace bora::internal
