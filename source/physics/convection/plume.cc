#include "physics/convection/plume.h"

#include <bora/equations/problems.h>

namespace bora::internal
{
namespace
{
constexpr double deep_from = 200e2; ///< The depth of a deep cloud, in Pa.

/// What rising air keeps when its vapour condenses.
struct Conserved
{
  void mix(double share, double other_energy, double other_water)
  {
    energy += share * (other_energy - energy);
    water += share * (other_water - water);
  }

  double energy = 0; ///< cp T + g z - L × condensate.
  double water = 0;
};

/// That air in level @p k.
struct Cloud
{
  Cloud(const Conserved &own, const ColumnAir &air, int k)
      : temperature((own.energy - air.gravity * air.z[k]) / air::cp)
  {
    for (int round = 0; round < 3; ++round) {
      const Saturation saturated(over_water, temperature, air.pressure[k]);
      const double surplus = own.water - condensate - saturated.vapour;
      shortfall = round == 0 ? -surplus : shortfall;
      const double change = std::max(surplus * saturated.damping(heat_of_vapour), -condensate);
      condensate += change;
      temperature += heat_of_vapour / air::cp * change;
      if (std::abs(change) < 2e-5)
        break;
    }
  }

  double temperature;
  double condensate = 0;
  double shortfall = 0; ///< The vapour that it lacks of saturation, before any condenses.
};
} // namespace

Plume::Plume(const ColumnAir &air, Kind kind, const Roots &roots, double conversion)
{
  // It draws evenly on the lower boundary layer, and starts a little warmer and moister than that.
  const double depth = std::max(0.8 * roots.height, air.faces[1]);
  Conserved own;
  double flux = 0;
  int k = 0;
  for (; k + 1 < air.n && air.faces[k] < depth; ++k) {
    const double entrained = (std::min(air.faces[k + 1], depth) - air.faces[k]) / depth;
    flux += entrained;
    own.mix(entrained / flux, air.static_energy(k), air.vapour[k]);
    levels.push_back({entrained, flux});
  }
  if (levels.empty())
    return;
  own.energy += air::cp * 0.2;
  own.water += std::min(5e-4, 0.05 * own.water);

  const bool is_deep = kind == Kind::deep;
  double w_squared = std::pow(std::max(roots.velocity, 1.), 2);
  double base_saturation = 0;
  double shortfall = Cloud(own, air, k - 1).shortfall;
  std::size_t n_buoyant = 0;
  for (; k + 1 < air.n; ++k) {
    const double thickness = air.faces[k + 1] - air.faces[k];
    double entrainment = 0, detrainment = 0; // 1/m
    if (base >= 0) {
      const double saturated = over_water.mixing_ratio(air.temperature[k], air.pressure[k]);
      const double humidity = std::min(air.vapour[k] / saturated, 1.);
      const double cold = std::min(saturated / base_saturation, 1.);
      entrainment = (1.3 - humidity) * (is_deep ? 0.9e-3 * cold * cold * cold : 3.5e-3);
      // Shallow clouds end at many heights, so their flux falls upward (Siebesma and Cuijpers 1995).
      detrainment = is_deep ? 0.75e-4 * (1.6 - humidity) : 1.5 * entrainment;
    }
    const double rise = air.z[k] - air.z[k - 1];
    const double renewed = -std::expm1(-entrainment * rise);
    own.mix(renewed, air.static_energy(k), air.vapour[k]);
    Cloud cloud(own, air, k);
    if (base < 0 && cloud.condensate > 0) {
      base = k;
      base_height =
          air.z[k] - rise * std::min(cloud.shortfall / (cloud.shortfall - std::max(shortfall, 0.)), 1.);
      base_saturation = over_water.mixing_ratio(air.temperature[k], air.pressure[k]);
    }
    shortfall = cloud.shortfall;

    constexpr double lasting = 3e-4; // Less condensate does not rain.
    const double rain =
        std::max(cloud.condensate - lasting, 0.) * -std::expm1(-conversion * rise / std::sqrt(w_squared));
    Level level{flux * renewed / (1 - renewed + 1e-3), 0, rain / (own.water + 1e-30)};
    own.water -= rain;
    own.energy += heat_of_vapour * rain;
    cloud.condensate -= rain;
    level.condensed = cloud.condensate / (own.water + 1e-30);

    const double buoyancy =
        air.gravity *
        (cloud.temperature * water::density_factor(own.water - cloud.condensate, cloud.condensate) /
             (air.virtual_theta(k) * air.exner[k]) -
         1);
    const double before = w_squared;
    w_squared = (w_squared + 2 * rise * buoyancy / 1.5) / (1 + 2 * rise * entrainment);
    // Some thermals are stronger than the mean. They get a deep plume through a weak lid, at a price.
    if (is_deep && air.pressure[0] - air.pressure[k] < deep_from) {
      w_squared = std::max(w_squared, 1.);
      inhibition += thickness * std::max(-buoyancy, 0.);
    }
    // Of a shallow plume that slows down in its lid, only the strongest thermals get that far.
    if (!is_deep && base >= 0 && k > base && buoyancy < 0) {
      const double share = std::min(
          0.5 * before / (before - 2 * std::min(w_squared, 0.)) + 0.5 * std::max(w_squared, 0.) / before, 1.);
      levels.back().leaving = flux *= share;
      level.entrained *= share;
    }
    level.leaving = flux =
        std::min(flux * std::exp((entrainment - detrainment) * rise), flux + level.entrained);
    levels.push_back(level);
    if (w_squared <= 0 || (base < 0 && air.pressure[0] - air.pressure[k] > 2 * deep_from))
      break;
    if (base >= 0 && buoyancy > 0) {
      n_buoyant = levels.size();
      cape += buoyancy * thickness;
      stabilization += flux / air.density[k] * std::max(air.stability(k + 1), 1e-6) * thickness;
    }
  }

  // A deep plume that overshot into the thick levels of the tropopause would cool them without end.
  if (is_deep)
    levels.resize(n_buoyant > 0 && air.pressure[base] - air.pressure[n_buoyant - 1] > deep_from ? n_buoyant
                                                                                                : 0);
  if (!levels.empty())
    levels.back().leaving = 0;
}

Profile overturn(const Plume &plume, double mass, ColumnAir &air, Profile &cloud)
{
  // In a sub-step no level loses more than it has.
  const auto n = static_cast<int>(plume.levels.size());
  double courant = 0;
  for (int k = 0; k < n; ++k)
    courant =
        std::max(courant, mass * (plume.levels[k].entrained + (k > 0 ? plume.levels[k - 1].leaving : 0)) /
                              air.mass[k]);
  const int n_substeps = 1 + static_cast<int>(courant);

  Profile rain(n);
  for (int substep = 0; substep < n_substeps; ++substep) {
    Conserved own;
    Wind wind;
    double arriving = 0;
    for (int k = 0; k < n; ++k) {
      const Plume::Level &level = plume.levels[k];
      const double flux = arriving + level.entrained;
      const double share = level.entrained / flux;
      own.mix(share, air.static_energy(k), air.vapour[k]);
      wind = {wind.u + share * (air.u[k] - wind.u), wind.v + share * (air.v[k] - wind.v)};
      const double rained = level.raining * own.water;
      own.water -= rained;
      own.energy += heat_of_vapour * rained;
      rain[k] += mass / n_substeps * flux * rained;

      // The level gets what the plume detrains, and what sinks from above.
      const double detrained = mass / n_substeps * (flux - level.leaving) / air.mass[k];
      const double sunk = mass / n_substeps * level.leaving / air.mass[k];
      const auto change = [&](double value, double of_plume, double above) {
        return detrained * (of_plume - value) + sunk * (above - value);
      };
      const double condensate = level.condensed * own.water;
      air.temperature[k] +=
          change(air.static_energy(k), own.energy + heat_of_vapour * condensate, air.static_energy(k + 1)) /
          air::cp;
      air.vapour[k] += change(air.vapour[k], own.water - condensate, air.vapour[k + 1]);
      cloud[k] += detrained * condensate;
      // The pressure across the cloud takes back about half of the momentum that it carries.
      air.u[k] += 0.5 * change(air.u[k], wind.u, air.u[k + 1]);
      air.v[k] += 0.5 * change(air.v[k], wind.v, air.v[k + 1]);
      arriving = level.leaving;
    }
  }
  return rain;
}
} // namespace bora::internal
