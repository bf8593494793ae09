#include "physics/boundary_layer/skin.h"

#include "physics/column_air.h"

#include <array>

namespace bora::internal
{
namespace
{
/// A tile whose emission and saturation are linear about its guessed temperature.
class LinearTile
{
public:
  LinearTile(Tile &tile, const AirResponse &air)
      : tile(tile), guess(tile.temperature),
        saturated(tile.frozen_share > 0.5 ? over_ice : over_water, guess, air.pressure),
        emission(stefan_boltzmann * guess * guess * guess * guess)
  {
    for (const Tile::Source &source : tile.sources)
      wetness += Tile::wetness(source, tile.exchange / air.density);
    if (tile.is_held)
      held = guess;
  }

  /// Sets the tile's results under air of this @p temperature and @p vapour.
  void respond(double temperature, double vapour)
  {
    const double conduction = air::cp * tile.exchange;
    const double supply = limited ? 0 : (takes_dew ? 1 : wetness) * tile.exchange;
    const double at_guess = limited ? *limited : supply * (tile.saturation * saturated.vapour - vapour);
    const double slope = supply * tile.saturation * saturated.slope;
    const double surplus =
        tile.radiation - emission - conduction * (guess - temperature) - tile.latent_heat() * at_guess;
    const double stiffness = 4 * emission / guess + conduction + tile.latent_heat() * slope;
    const double change =
        held ? *held - guess
             : (surplus - tile.conductance * (guess - tile.below)) / (stiffness + tile.conductance);
    tile.temperature = guess + change;
    tile.heat_flux = conduction * (tile.temperature - temperature);
    tile.evaporation = at_guess + slope * change;
    tile.ground_flux = surplus - stiffness * change;
  }

  /// Takes up a rule that its results break, if there is one.
  bool meets_limit()
  {
    if (!held && tile.can_melt && tile.temperature > freezing_point)
      held = freezing_point;
    else if (!limited && tile.evaporation > (takes_dew ? 0 : tile.most_evaporation))
      limited = takes_dew ? 0 : tile.most_evaporation;
    else if (!limited && !takes_dew && wetness < 1 && tile.evaporation < 0)
      takes_dew = true;
    else
      return false;
    return true;
  }

private:
  Tile &tile;
  double guess;
  Saturation saturated;
  double emission;
  double wetness = 0;
  bool takes_dew = false;
  std::optional<double> held;    ///< The temperature.
  std::optional<double> limited; ///< The evaporation.
};
} // namespace

double Tile::latent_heat() const
{
  return heat_of_vapour + frozen_share * heat_of_fusion;
}

void balance_skins(std::vector<Tile> &tiles, const AirResponse &air)
{
  std::vector<LinearTile> linear;
  linear.reserve(tiles.size());
  for (Tile &tile : tiles)
    linear.emplace_back(tile, air);

  // What the air gains from all tiles, if it has gained so much already.
  const auto gains = [&](double warming, double moistening) {
    std::array<double, 2> sums{};
    for (std::size_t t = 0; t < tiles.size(); ++t) {
      linear[t].respond(air.temperature + warming, air.vapour + moistening);
      sums[0] += tiles[t].share * tiles[t].heat_flux * air.warming;
      sums[1] += tiles[t].share * tiles[t].evaporation * air.moistening;
    }
    return sums;
  };
  for (bool is_open = true; is_open;) {
    // Those gains are linear, so three trials give the two equations.
    const auto [a, b] = gains(0, 0);
    const auto [warmer_a, warmer_b] = gains(1, 0);
    const auto [moister_a, moister_b] = gains(0, 1);
    const double determinant = (1 + a - warmer_a) * (1 + b - moister_b) - (moister_a - a) * (warmer_b - b);
    gains((a * (1 + b - moister_b) + b * (moister_a - a)) / determinant,
          (b * (1 + a - warmer_a) + a * (warmer_b - b)) / determinant);
    is_open = false;
    for (LinearTile &tile : linear)
      is_open = tile.meets_limit() || is_open;
  }
}
} // namespace bora::internal
