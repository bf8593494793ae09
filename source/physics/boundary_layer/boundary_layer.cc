#include "analyses/land_cover.h"
#include "physics/boundary_layer/exchange.h"
#include "physics/boundary_layer/ground.h"
#include "physics/suite.h"

namespace bora::internal
{
namespace
{
/// The turbulence of the lowest kilometres, solved together with the land, the sea and its ice under it.
class BoundaryLayer : public BlockPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add(
        "Land cover", cover, {1, 16},
        "Where the case has no map, the land is of this class of the IGBP, such as 2 for rainforest, 10 for "
        "grass, 12 for crops and 16 for desert.");
    section.add("Soil wetness", wetness, {0, 1},
                "Where the case has no map, the soil starts this far from the wilting point to the field's "
                "capacity.");
    section.add("Prescribed land", prescribes_land,
                "If true, the land's skin has the case's surface temperature, and is as rough for heat as "
                "for the wind.");
  }

  void declare_fields(FieldRegistry &fields) const override
  {
    fields.require("vapour");
    NearGround::fields().declare(fields);
    Sky::fields().declare(fields);
    const LandCover usual = LandCover::of_class(cover);
    const LandSurface land{-1,           usual.vegetation,  usual.conductance, usual.roughness,
                           usual.albedo, usual.snowy_albedo};
    LandSurface::fields().declare(fields, land);
    Sea::fields().declare(fields);
    FieldSpec temperature = surface_map(
        {"soil_temperature", "K", "temperature of the soil", "soil_temperature", FieldSpec::Where::soil},
        not_negative, false);
    FieldSpec moisture = surface_map({"soil_moisture", "1", "water's share of the soil's volume",
                                      "volume_fraction_of_condensed_water_in_soil", FieldSpec::Where::soil},
                                     {0, 0.46}, false);
    moisture.initial = [first = land.wilting_point + wetness * (land.field_capacity - land.wilting_point)](
                           const Location &, double) { return first; };
    fields.declare(temperature);
    fields.declare(moisture);
  }

  void start(ColumnBlock &block) const override
  {
    Ground ground(block);
    ColumnAir air(block);
    for (int i = 0; i < block.n_columns; ++i) {
      air.load(i);
      ground.load(i);
      ground.complete(i, air.static_energy(0) / air::cp);
      const Land land(ground.surface, ground.soil, 0, false, 1);
      Exchange exchange(ground.tiles(land, air, 1), {}, block.surface_pressure[i]);
      exchange.meet(air, 0);
      ground.near.height = exchange.eddies(air).height;
      ground.near.observe(air, block.surface_pressure[i], exchange.tiles, exchange.layers);
      ground.store(i);
    }
  }

  void advance(ColumnBlock &block, double step) const override
  {
    Ground ground(block);
    ColumnAir air(block);
    ColumnAir result(block);
    const BlockView<const double> fallen = block.read("precipitation");
    std::vector<BlockView<double>> clouds;
    for (const char *name : {"cloud", "cloud_ice"})
      if (block.has(name))
        clouds.push_back(block.write(name));
    for (int i = 0; i < block.n_columns; ++i) {
      air.load(i);
      result.load(i);
      ground.load(i);
      ground.follow_sea(i, step);
      const double precipitation =
          std::max(fallen[i] - std::exchange(ground.near.precipitation, fallen[i]), 0.);
      Land land(ground.surface, ground.soil, ground.surface.share > 0 ? precipitation : 0,
                air.temperature[0] < freezing_point + 0.5, step);
      std::optional<GivenFluxes> given;
      if (!std::isnan(block.heat_flux[i]))
        given = {block.heat_flux[i], block.vapour_flux[i]};
      Exchange exchange(ground.tiles(land, air, step), given, block.surface_pressure[i]);
      if (prescribes_land && ground.surface.share > 0)
        hold(exchange.tiles[0], block.surface_temperature[i]);

      const ColumnMixing mixing = mix(air, exchange, step, ground.near, result);
      result.store();
      for (const BlockView<double> &cloud : clouds)
        air.write(mixing.mixed(air.read(cloud)), cloud);
      block.evaporation[i] += step * exchange.evaporation();
      ground.near.sensible_heat += step * exchange.heat_flux();
      ground.near.latent_heat += step * exchange.latent_flux();
      ground.near.observe(result, block.surface_pressure[i], exchange.tiles, exchange.layers);
      if (!given)
        ground.finish(land, exchange.tiles, air.density[0], step);
      ground.store(i);
    }
  }

private:
  static void hold(Tile &land, double temperature)
  {
    land.temperature = temperature > 0 ? temperature : land.temperature;
    land.is_held = true;
    land.roughness.heat = land.roughness.momentum;
  }

  /// Solves twice, the second time with the eddies of the state midway. At long steps those of the old state
  /// alone would mix too much and too little in turn.
  static ColumnMixing mix(const ColumnAir &air, Exchange &exchange, double step, NearGround &near,
                          ColumnAir &result)
  {
    const auto solve = [&](const ColumnAir &judged) {
      exchange.meet(judged, near.convective_velocity);
      const Eddies eddies = exchange.eddies(judged);
      near.height = eddies.height;
      near.convective_velocity = eddies.convective_velocity;
      ColumnMixing mixing(air, eddies, exchange.drag(judged), step);
      exchange.balance(mixing);
      mixing.finish(exchange.heat_flux(), exchange.evaporation(), result);
      return mixing;
    };
    Profile skins;
    for (const Tile &tile : exchange.tiles)
      skins.push_back(tile.temperature);
    solve(air);
    for (std::size_t t = 0; t < skins.size(); ++t)
      exchange.tiles[t].temperature = (skins[t] + exchange.tiles[t].temperature) / 2;
    for (const auto member : {&ColumnAir::temperature, &ColumnAir::vapour, &ColumnAir::u, &ColumnAir::v})
      for (int k = 0; k < air.n; ++k)
        (result.*member)[k] = ((result.*member)[k] + (air.*member)[k]) / 2;
    return solve(result);
  }

  int cover = 10;
  double wetness = 0.5;
  bool prescribes_land = false;
};
} // namespace

std::unique_ptr<Plugin> make_boundary_layer()
{
  return std::make_unique<BoundaryLayer>();
}
} // namespace bora::internal
