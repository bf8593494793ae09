#pragma once

#include "physics/boundary_layer/column_mixing.h"

namespace bora::internal
{
/// The fluxes that a scheme before has given, in W/m² and kg/(m² s).
struct GivenFluxes
{
  double heat;
  double evaporation;
};

/// The tiles of one column under its air, for one step. The fluxes are the means over them.
class Exchange
{
public:
  Exchange(std::vector<Tile> tiles, std::optional<GivenFluxes> given, double surface_pressure)
      : tiles(std::move(tiles)), given(given), surface_pressure(surface_pressure)
  {
  }

  /// Sets the surface layers under this @p air, and the tiles' fluxes as they are before it answers.
  void meet(const ColumnAir &air, double convective_velocity);

  Eddies eddies(const ColumnAir &air) const;

  /// The stress over the lowest wind, in kg/(m² s).
  double drag(const ColumnAir &air) const;

  /// Finds the skins and the fluxes that hold together with the air's @p mixing.
  void balance(const ColumnMixing &mixing);

  double heat_flux() const;
  double evaporation() const;
  double latent_flux() const;

  std::vector<Tile> tiles;
  std::vector<SurfaceLayer> layers;

private:
  template <typename Value>
  double mean(const Value &value) const;

  std::optional<GivenFluxes> given;
  double surface_pressure;
};
} // namespace bora::internal
