#pragma once

#include "physics/boundary_layer/surface_layer.h"

#include <cmath>
#include <vector>

namespace bora::internal
{
/// The land, the sea or its ice in one column. Its skin holds no heat, so all that it gets passes on.
struct Tile
{
  double share = 0; ///< Of the column's ground.
  SurfaceLayer::Roughness roughness;
  double temperature = 0; ///< Of the skin, in K: first a guess, and then the result.
  bool is_held = false;   ///< At that temperature.
  bool can_melt = false;  ///< If so, it gets no warmer than 0 °C.
  double radiation = 0;   ///< That it absorbs, in W/m².

  /// The heat that goes into the ground is `conductance` (W/(m² K)) times the skin's excess over `below` (K).
  double conductance = 0;
  double below = 0;

  /// Each part of the skin, with the resistance in s/m that vapour meets before it reaches the air.
  struct Source
  {
    double share;
    double resistance;
  };
  std::vector<Source> sources;
  double saturation = 1;              ///< Salt lowers it.
  double frozen_share = 0;            ///< Of the vapour's sources.
  double most_evaporation = HUGE_VAL; ///< kg/(m² s)

  double exchange = 0; ///< The air's density times SurfaceLayer::heat_exchange(), in kg/(m² s).

  // The results, upward but for the last, in W/m² and kg/(m² s).
  double heat_flux = 0;
  double evaporation = 0;
  double ground_flux = 0; ///< What melts snow or ice included.

  double latent_heat() const;

  /// Of the vapour that a wet skin would give under this @p exchange (m/s), the share that a source gives.
  static double wetness(const Source &source, double exchange)
  {
    return source.share / (1 + exchange * source.resistance);
  }
};

/// How the lowest air answers to the ground during a step.
struct AirResponse
{
  double pressure; ///< At the ground, in Pa.
  double density;

  /// The temperature that it would have at the ground's height, and its vapour, if the ground gave nothing.
  double temperature;
  double vapour;

  /// What they gain for each W/m², and for each kg/(m² s).
  double warming;
  double moistening;
};

/// Balances the energy of all @p tiles together with the air above them (Best et al. 2004).
void balance_skins(std::vector<Tile> &tiles, const AirResponse &air);
} // namespace bora::internal
