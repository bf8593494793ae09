#pragma once

#include "physics/boundary_layer/skin.h"
#include "physics/surface_numbers.h"

namespace bora::internal
{
/// The stored numbers of a column's sea or lakes. The water's temperature and the ice's cover are given. The
/// ice is a slab of fixed thickness over water at its freezing point (Semtner 1976).
struct Sea
{
  static constexpr double freezing = 271.35; ///< K
  static constexpr double water_albedo = 0.07;

  static const SurfaceNumbers<Sea> &fields();

  /// Lets the water and the ice change as the climatology does in a @p step (s), from so many @p days after
  /// the year's start. They keep their anomalies.
  void follow_seasons(const Place &place, double days, double step);

  double ice_albedo() const;
  double albedo() const { return water_albedo + ice * (ice_albedo() - water_albedo); }

  /// For a @p share of the ground that is not land.
  Tile water_tile(double share) const;
  Tile ice_tile(double share, double shortwave, double longwave, double step) const;

  /// Ends a @p step (s) with the results in the ice's @p tile.
  void finish_ice(const Tile &tile, double step);

  double follows_seasons = 0; ///< 1 on the real Earth. With 0 the water has the case's surface temperature.
  double temperature = 0;     ///< In K, as are the last two. Zero until it is known.
  double ice = -1;            ///< The share that it covers. Negative until it is known.
  double ice_skin = 0;
  double ice_temperature = 0; ///< Of its upper part, which feels the day.
};
} // namespace bora::internal
