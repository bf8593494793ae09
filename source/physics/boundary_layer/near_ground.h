#pragma once

#include "physics/boundary_layer/skin.h"
#include "physics/column_air.h"
#include "physics/surface_numbers.h"

namespace bora::internal
{
/// What the boundary layer tells the other schemes and the results of a column.
struct NearGround
{
  static const SurfaceNumbers<NearGround> &fields();

  /// Sets the weather at the heights at which stations measure it. Each of the @p tiles has one of the @p
  /// layers.
  void observe(const ColumnAir &air, double surface_pressure, const std::vector<Tile> &tiles,
               const std::vector<SurfaceLayer> &layers);

  double temperature = 0;
  double dew_point = 0;
  double skin_temperature = 0;
  double u = 0;
  double v = 0;
  double gust = 0;
  double friction_velocity = 0;
  double convective_velocity = 0;
  double height = 0;
  double albedo = 0;
  double sensible_heat = 0;
  double latent_heat = 0;
  double precipitation = 0; ///< The part of the total that has reached the land.
};

/// The sky's radiation at the ground, as means over the latest step, in W/m².
struct Sky
{
  static const SurfaceNumbers<Sky> &fields();

  double shortwave = 0;
  double longwave = 0;
};
} // namespace bora::internal
