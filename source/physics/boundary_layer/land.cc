#include "physics/boundary_layer/land.h"

#include <numeric>

namespace bora::internal
{
namespace
{
constexpr double water_density = 1000;
constexpr double pores = 0.46; ///< The most water in the soil.
constexpr double fresh_albedo = 0.85;

/// Of deep snow and of glaciers, only so much feels the weather, in kg/m².
constexpr double active_snow = 100;

enum Source
{
  snow_source,
  plant_source,
  soil_source
};
} // namespace

const SurfaceNumbers<LandSurface> &LandSurface::fields()
{
  constexpr Range share{0, 1};
  const auto hidden = [](FieldSpec labels, Range bounds) {
    return surface_map(std::move(labels), bounds, false);
  };
  static const SurfaceNumbers<LandSurface> all{
      {&LandSurface::share, hidden({"land_share", "1", "share of land", "land_area_fraction"}, {-1, 1})},
      {&LandSurface::vegetation, hidden({"vegetation", "1", "share of the land under plants"}, share)},
      {&LandSurface::conductance,
       hidden({"leaf_conductance", "m s-1", "greatest conductance of the leaves"}, {0, 1})},
      {&LandSurface::roughness, hidden({"roughness", "m", "roughness length of the land"}, {1e-4, 5})},
      {&LandSurface::bare_albedo, hidden({"bare_albedo", "1", "albedo of the land without snow"}, share)},
      {&LandSurface::snowy_albedo,
       hidden({"snowy_albedo", "1", "albedo of the land under deep snow"}, share)},
      {&LandSurface::wilting_point,
       hidden({"wilting_point", "1", "soil moisture at which plants wilt"}, {0.01, 0.3})},
      {&LandSurface::field_capacity,
       hidden({"field_capacity", "1", "soil moisture above which it drains"}, {0.1, 0.45})},
      {&LandSurface::temperature,
       hidden({"land_temperature", "K", "skin temperature of the land"}, not_negative)},
      {&LandSurface::snow,
       surface_map({"snow_water", "kg m-2", "snow on the land", "surface_snow_amount"}, not_negative)},
      {&LandSurface::snow_temperature,
       hidden({"snow_temperature", "K", "temperature of the snow"}, not_negative)},
      {&LandSurface::snow_albedo, hidden({"snow_albedo", "1", "albedo of the snow"}, share)},
      {&LandSurface::runoff,
       hidden(summed({"runoff", "kg m-2", "runoff from the land since the start", "runoff_amount"}),
              not_negative)}};
  return all;
}

double LandSurface::albedo() const
{
  return bare_albedo + snow_cover() * std::max(std::min(snow_albedo, snowy_albedo) - bare_albedo, 0.);
}

Land::Land(LandSurface &surface, Soil &soil, double precipitation, bool is_snow, double step)
    : surface(surface), soil(soil), step(step)
{
  constexpr double renewing = 10; // kg/m²
  soak(is_snow ? 0 : precipitation);
  if (is_snow) {
    surface.snow += precipitation;
    surface.snow_albedo += std::min(precipitation / renewing, 1.) * (fresh_albedo - surface.snow_albedo);
  }

  // Thin snow has neither a heat capacity nor a resistance, and so is one with the soil.
  constexpr double soil_capacity = 2.2e6; // J/(m³ K)
  capacities = {water::cp_ice * std::min(surface.snow, active_snow)};
  Profile temperatures{surface.snow_temperature};
  for (std::size_t k = 0; k < soil.thickness.size(); ++k) {
    capacities.push_back(soil_capacity * soil.thickness[k]);
    temperatures.push_back(soil.temperature[k]);
  }
  const ImplicitMixing mixing = conduction();
  unforced = mixing.mixed(temperatures);
  response.assign(capacities.size(), 0);
  response[0] = step;
  response = mixing.spread(response);
}

ImplicitMixing Land::conduction() const
{
  constexpr double snow_resistance = 1 / (250 * 0.2); // Of 1 kg/m² with 250 kg/m³ and 0.2 W/(m K).
  Profile conductances{0};
  double above = 1e-4 + snow_resistance * std::min(surface.snow, active_snow) / 2;
  for (std::size_t k = 0; k < soil.thickness.size(); ++k) {
    const double conductivity = 0.3 + 1.5 * std::min(soil.moisture[k] / surface.field_capacity, 1.);
    const double half = soil.thickness[k] / (2 * conductivity);
    // The skin's own conductance reaches to the middle of the top layer.
    conductances.push_back(step / (above + (k == 0 ? surface.snow_cover() : 1) * half));
    above = half;
  }
  return {capacities, conductances};
}

double Land::wetness(std::size_t layer) const
{
  return std::clamp((soil.moisture[layer] - surface.wilting_point) /
                        std::max(surface.field_capacity - surface.wilting_point, 0.05),
                    0., 1.);
}

double Land::available(std::size_t layer) const
{
  return water_density * soil.thickness[layer] * std::max(soil.moisture[layer] - surface.wilting_point, 0.);
}

Profile Land::root_water() const
{
  constexpr double root_depth = 0.5; // m
  Profile shares;
  double deeper = 1;
  for (std::size_t k = 0; k < soil.thickness.size(); ++k) {
    const double own = deeper * soil.thickness[k] / (root_depth + soil.thickness[k] / 2);
    deeper -= std::min(own, deeper);
    shares.push_back(own * wetness(k) * std::clamp((soil.temperature[k] - freezing_point + 2) / 4, 0., 1.));
  }
  return shares;
}

Tile Land::tile(double shortwave, double longwave, double deficit) const
{
  const double cover = surface.snow_cover();
  Tile tile;
  tile.share = surface.share;
  tile.roughness = {surface.roughness, surface.roughness / 10};
  tile.temperature = surface.temperature;
  tile.can_melt = cover > 0.2;
  tile.radiation = (1 - surface.albedo()) * shortwave + longwave;
  const double of_skin = 7 * cover + (1 - cover) * (15 - 5 * surface.vegetation);
  tile.conductance = of_skin / (1 + of_skin * response[0]);
  tile.below = unforced[0];

  const Profile roots = root_water();
  const double light = std::min((0.004 * shortwave + 0.05) / (0.81 * (0.004 * shortwave + 1)), 1.);
  // Leaves close in cold, hot and dry air, as in Noah.
  const double mildness =
      std::max(1 - 0.0016 * std::pow(298 - surface.temperature, 2), 0.01) / (1 + 45 * deficit);
  const double opening =
      surface.conductance * light * mildness * std::min(std::accumulate(roots.begin(), roots.end(), 0.), 1.);
  tile.sources = {{cover, 0},
                  {(1 - cover) * surface.vegetation, 1 / (opening + 1e-12)},
                  {(1 - cover) * (1 - surface.vegetation), 200 / (wetness(0) * wetness(0) + 1e-12)}};
  tile.frozen_share = cover;
  double store = surface.snow;
  for (std::size_t k = 0; k < soil.thickness.size(); ++k)
    store += available(k);
  tile.most_evaporation = store / step;
  return tile;
}

void Land::soak(double water)
{
  constexpr double draining_time = seconds_per_day;
  for (std::size_t k = 0; k < soil.thickness.size(); ++k) {
    const double depth = water_density * soil.thickness[k];
    const double wetted = soil.moisture[k] + water / depth;
    const double excess = std::max(wetted - surface.field_capacity, 0.);
    soil.moisture[k] = std::min(wetted - excess * step / (step + draining_time), pores);
    water = std::max(wetted - soil.moisture[k], 0.) * depth;
  }
  surface.runoff += water;
}

void Land::take_vapour(const Tile &tile, double exchange)
{
  const auto take = [&](std::size_t layer, double wanted) {
    const double taken = std::min(wanted, available(layer));
    soil.moisture[layer] -= taken / (water_density * soil.thickness[layer]);
    return taken;
  };
  double left = tile.evaporation * step;
  if (left <= 0) {
    surface.snow -= tile.frozen_share * left;
    take(0, (1 - tile.frozen_share) * left);
    return;
  }
  Profile parts;
  for (const Tile::Source &source : tile.sources)
    parts.push_back(Tile::wetness(source, exchange));
  const double scale = left / std::accumulate(parts.begin(), parts.end(), 0.);
  const Profile roots = root_water();
  const double of_roots = scale * parts[plant_source] / std::accumulate(roots.begin(), roots.end(), 1e-30);
  for (std::size_t k = 0; k < roots.size(); ++k)
    left -= take(k, of_roots * roots[k] + (k == 0 ? scale * parts[soil_source] : 0));
  // The rest is the snow's part, and whatever a source has lacked.
  const double sublimed = std::clamp(left, 0., surface.snow);
  surface.snow -= sublimed;
  left -= sublimed;
  for (std::size_t k = 0; k < roots.size() && left > 0; ++k)
    left -= take(k, left);
}

double Land::melt(double heat)
{
  const double melted = std::clamp(heat / heat_of_fusion, 0., surface.snow);
  surface.snow -= melted;
  soil.moisture[0] += melted / (water_density * soil.thickness[0]);
  return heat - melted * heat_of_fusion;
}

void Land::finish(const Tile &tile, double exchange)
{
  take_vapour(tile, exchange);
  surface.temperature = tile.temperature;
  const double conducted = tile.conductance * (tile.temperature - tile.below);
  for (std::size_t k = 0; k < soil.thickness.size(); ++k)
    soil.temperature[k] = unforced[k + 1] + conducted * response[k + 1];
  surface.snow_temperature = unforced[0] + conducted * response[0];

  // Snow melts from the skin, and on warm soil.
  double heat = step * (tile.ground_flux - conducted);
  const bool has_snow = surface.snow > 0;
  const auto cool_to_freezing = [&](double &temperature, double capacity) {
    heat += has_snow ? capacity * std::max(temperature - freezing_point, 0.) : 0;
    temperature = has_snow ? std::min(temperature, freezing_point) : temperature;
  };
  cool_to_freezing(surface.snow_temperature, capacities[0]);
  cool_to_freezing(soil.temperature[0], capacities[1]);
  const bool is_melting = heat > 1;
  soil.temperature[0] += melt(heat) / capacities[1];

  // Wet snow darkens within days, and cold snow slowly.
  const double oldest = is_melting ? 0.5 : 0.75;
  const double time = (is_melting ? 4 : 12) * seconds_per_day;
  surface.snow_albedo -= std::max(surface.snow_albedo - oldest, 0.) * step / (step + time);
}
} // namespace bora::internal
