#include "physics/radiation/stored_radiation.h"

namespace bora::internal
{
namespace
{
double black(double temperature)
{
  return stefan_boltzmann * temperature * temperature * temperature * temperature;
}

/// Each level's part in the longwave that the lowest air trades with the ground, from the pressure across it.
template <typename Weight>
Profile shares_near_ground(int n_levels, const Weight &weight_of)
{
  constexpr double depth = 5000; // Pa
  Profile shares;
  double left = 1;
  for (int k = 0; k < n_levels && left > 0; ++k) {
    const double through = left * std::exp(-weight_of(k) / depth);
    shares.push_back(k + 1 == n_levels || through < 0.02 ? left : left - through);
    left -= shares.back();
  }
  return shares;
}

double emission_of(const Profile &shares, const Profile &temperature)
{
  return black(std::inner_product(shares.begin(), shares.end(), temperature.begin(), 0.));
}
} // namespace

const SurfaceNumbers<StoredRadiation> &StoredRadiation::fields()
{
  const auto hidden = [](const char *name, const char *units, Range bounds) {
    return surface_map({name, units}, bounds, false);
  };
  static const SurfaceNumbers<StoredRadiation> all{
      {&StoredRadiation::emission, hidden("solved_emission", "W m-2", not_negative)},
      {&StoredRadiation::sky_emission, hidden("solved_sky_emission", "W m-2", not_negative)},
      {&StoredRadiation::sky_emissivity, hidden("sky_emissivity", "1", not_negative)},
      {&StoredRadiation::window, hidden("sky_window", "1", {0, 1})},
      {&StoredRadiation::upper_longwave, hidden("longwave_above_lid", "W m-2", {})},
      {&StoredRadiation::upper_shortwave, hidden("shortwave_above_lid", "1", {0, 1})},
      {&StoredRadiation::transmittance, hidden("sky_transmittance", "1", {0, 1})},
      {&StoredRadiation::reflectance, hidden("sky_reflectance", "1", {0, 0.95})}};
  return all;
}

StoredRadiation StoredRadiation::of(const SkyColumn &sky, int n_levels, const Fluxes &longwave,
                                    const Fluxes *shortwave)
{
  const Profile shares =
      shares_near_ground(n_levels, [&](int k) { return sky.face_pressure[k] - sky.face_pressure[k + 1]; });
  const int top = sky.size();
  StoredRadiation stored{longwave.up[0], longwave.down[0],
                         longwave.down[0] / emission_of(shares, sky.temperature), longwave.window,
                         longwave.net_down(top) - longwave.net_down(n_levels)};
  if (shortwave == nullptr)
    return stored;
  // The sky counts as one slab, which reflects alike from both sides.
  const double down = shortwave->down[0];
  stored.upper_shortwave = shortwave->net_down(top) - shortwave->net_down(n_levels);
  stored.reflectance = std::clamp(
      (shortwave->up[top] - sky.albedo * down * down) / (1 - std::pow(sky.albedo * down, 2)), 0., 0.95);
  stored.transmittance = down * (1 - sky.albedo * stored.reflectance);
  return stored;
}

StoredRadiation::Budget StoredRadiation::apply(const Weather &weather, const std::array<Profile, 2> &heating,
                                               double step, ColumnAir &air) const
{
  const Profile shares = shares_near_ground(air.n, [&](int k) { return air.gravity * air.mass[k]; });
  const double own_emission = black(weather.skin_temperature);
  Budget budget{weather.sunlight * transmittance / (1 - weather.albedo * reflectance),
                sky_emissivity * emission_of(shares, air.temperature), 0, 0};
  budget.absorbed = (1 - weather.albedo) * budget.shortwave_down + weather.sunlight * upper_shortwave;
  budget.outgoing = own_emission - budget.longwave_down - upper_longwave;
  const double near_ground = (1 - window) * (own_emission - emission) - (budget.longwave_down - sky_emission);
  for (int k = 0; k < air.n; ++k) {
    const double of_longwave =
        air.mass[k] * heating[0][k] + (k < static_cast<int>(shares.size()) ? shares[k] * near_ground : 0);
    const double of_shortwave = air.mass[k] * heating[1][k] * weather.sunlight;
    air.temperature[k] += step * (of_longwave + of_shortwave) / (air::cp * air.mass[k]);
    budget.absorbed += of_shortwave;
    budget.outgoing -= of_longwave;
  }
  return budget;
}
} // namespace bora::internal
