#include "physics/boundary_layer/sea.h"

#include "analyses/climatology.h"
#include "physics/column_air.h"

namespace bora::internal
{
namespace
{
// The upper 0.2 m of 1.5 m of ice with 2 W/(m K): its capacity, and the conductances above and below its
// middle.
constexpr double capacity = 0.2 * 1.9e6;
constexpr double upper = 2 / 0.1;
constexpr double lower = 2 / 1.4;

/// That part's temperature after a @p step in which it gets a @p flux (W/m²) from the skin.
double warmed(double temperature, double flux, double step)
{
  return (capacity * temperature + step * (flux + lower * Sea::freezing)) / (capacity + step * lower);
}
} // namespace

const SurfaceNumbers<Sea> &Sea::fields()
{
  static const SurfaceNumbers<Sea> all{
      {&Sea::follows_seasons,
       surface_map({"sea_follows_seasons", "1", "1 where the sea follows its climatology"}, {0, 1}, false)},
      {&Sea::temperature,
       surface_map({"sea_temperature", "K", "temperature of the sea or the lakes"}, not_negative, false)},
      {&Sea::ice, surface_map({"sea_ice", "1", "share of the water under ice"}, {-1, 1}, false)},
      {&Sea::ice_skin,
       surface_map({"ice_skin_temperature", "K", "skin temperature of the sea ice"}, not_negative, false)},
      {&Sea::ice_temperature,
       surface_map({"ice_temperature", "K", "temperature within the sea ice"}, not_negative, false)}};
  return all;
}

void Sea::follow_seasons(const Place &place, double days, double step)
{
  const auto change = [&](const Climatology &usual) {
    return usual(days + step / seconds_per_day, place) - usual(days, place);
  };
  temperature = std::max(temperature + change(Climatology::sea_temperature()), freezing);
  ice = std::clamp(ice + change(Climatology::sea_ice()), 0., 1.);
}

double Sea::ice_albedo() const
{
  return 0.55 + 0.25 * std::clamp((freezing_point - ice_skin) / 3, 0., 1.);
}

Tile Sea::water_tile(double share) const
{
  Tile tile;
  tile.share = share * (1 - ice);
  tile.temperature = temperature;
  tile.is_held = true;
  tile.sources = {{1, 0}};
  tile.saturation = 0.98;
  return tile;
}

Tile Sea::ice_tile(double share, double shortwave, double longwave, double step) const
{
  Tile tile;
  tile.share = share * ice;
  tile.roughness = {1e-3, 1e-3};
  tile.temperature = ice_skin;
  tile.can_melt = true;
  tile.radiation = (1 - ice_albedo()) * shortwave + longwave;
  tile.conductance = upper / (1 + upper * step / (capacity + step * lower));
  tile.below = warmed(ice_temperature, 0, step);
  tile.sources = {{1, 0}};
  tile.frozen_share = 1;
  return tile;
}

void Sea::finish_ice(const Tile &tile, double step)
{
  ice_skin = tile.temperature;
  ice_temperature = warmed(ice_temperature, tile.conductance * (tile.temperature - tile.below), step);
}
} // namespace bora::internal
