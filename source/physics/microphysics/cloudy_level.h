#pragma once

#include "physics/column_air.h"
#include "physics/microphysics/hydrometeors.h"

#include <array>

namespace bora::internal
{
/**
 * The water of one level during one step. Each process is implicit, or stops at its own equilibrium, and
 * moves water from one kind to another with the heat that goes with that. So any step keeps the water and the
 * energy.
 */
class CloudyLevel
{
public:
  enum Kind
  {
    vapour,
    cloud,
    rain,
    ice, ///< Of the cloud. The kinds from here on are frozen.
    snow,
    graupel,
    n_kinds
  };

  using Amounts = std::array<double, n_kinds>;

  struct Setting
  {
    double pressure;
    double density;
    double thickness;
    double step;
    double relative_width; ///< See partial_cloud.
    double ice_speed;      ///< A factor on the fall of the cloud's ice.
    bool is_resolved;      ///< If not, precipitation lands within the step, and there is no graupel.
  };

  CloudyLevel(const Setting &setting, double temperature, const Amounts &water)
      : temperature(temperature), water(water), setting(setting)
  {
  }

  /// What takes no time: drops condense and evaporate, freeze at -40 °C, and crystals melt.
  void adjust();

  /// Only removes what lies beyond the level's saturation over water.
  void remove_supersaturation();

  /// Of the level that its drops and crystals fill.
  double cloud_fraction() const;

  /// The slower processes. The precipitation fills a share @p cover of the level, which grows to the cloud's.
  /// Returns the mixing ratios that fall out of it.
  Amounts precipitate(double &cover);

  double temperature;
  Amounts water; ///< Mixing ratios.

private:
  /// At most all that there is.
  void move(Kind from, Kind to, double amount);

  /// At that @p rate (1/s), for the whole step.
  void convert(Kind from, Kind to, double rate);

  void condense(double relative_width, bool may_evaporate);
  void grow_ice();
  void start_precipitation();

  /// Those of a kind that stay in the level while the rest falls through.
  Hydrometeors falling(Kind kind, double cover) const;
  void interact(Kind kind, const Hydrometeors &particles, double cover);
  void exchange_vapour(Kind kind, const Hydrometeors &particles, double cover);

  double diffusivity() const;

  const Setting &setting;
  double cloudy = 0; ///< The cloud's fraction when the slower processes begin.
};
} // namespace bora::internal
