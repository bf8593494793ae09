#pragma once

#include "physics/boundary_layer/land.h"
#include "physics/boundary_layer/near_ground.h"
#include "physics/boundary_layer/sea.h"

namespace bora::internal
{
/// All that is stored of the ground, for one column of a block after another.
class Ground
{
public:
  explicit Ground(ColumnBlock &block);

  /// These take the number @p i of a column in the block.
  void load(int i);
  void store(int i);

  /// Fills in what the case has not given at the start, from the @p temperature of the air at the ground.
  void complete(int i, double temperature);

  void follow_sea(int i, double step);

  /// The land, the open water and the ice, in this order, as far as they have a share.
  std::vector<Tile> tiles(const Land &land, const ColumnAir &air, double step) const;

  /// Ends a @p step with the results in those @p tiles, under air of this @p density.
  void finish(Land &land, const std::vector<Tile> &tiles, double density, double step);

  LandSurface surface;
  Land::Soil soil;
  Sea sea;
  Sky sky;
  NearGround near;

private:
  bool has_ice() const { return (1 - surface.share) * sea.ice > 0; }

  const ColumnBlock &block;
  SurfaceNumbers<LandSurface>::Views of_land;
  SurfaceNumbers<Sea>::Views of_sea;
  SurfaceNumbers<Sky>::Views of_sky;
  SurfaceNumbers<NearGround>::Views of_near;
  BlockView<double> soil_temperature;
  BlockView<double> soil_moisture;
};
} // namespace bora::internal
