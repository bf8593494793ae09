#include "physics/microphysics/cloudy_level.h"

#include "physics/microphysics/partial_cloud.h"

namespace bora::internal
{
namespace
{
using Kind = CloudyLevel::Kind;

constexpr double heat_of_ice = heat_of_vapour + heat_of_fusion;
constexpr double all_frozen = freezing_point - 40;
constexpr double trace = 1e-10; ///< Less of a kind takes no part.

/// The latent heat that it has given off since it was vapour.
double heat_of(Kind kind)
{
  return kind == CloudyLevel::vapour ? 0 : kind < CloudyLevel::ice ? heat_of_vapour : heat_of_ice;
}

const Particles &particles_of(Kind kind)
{
  return kind == CloudyLevel::rain   ? particles::rain
         : kind == CloudyLevel::snow ? particles::snow
                                     : particles::graupel;
}

/// The share that a backward step takes, if a forward one would take @p x.
double implicitly(double x)
{
  return x / (1 + x);
}
} // namespace

void CloudyLevel::move(Kind from, Kind to, double amount)
{
  amount = std::clamp(amount, 0., water[from]);
  water[from] -= amount;
  water[to] += amount;
  temperature += (heat_of(to) - heat_of(from)) / air::cp * amount;
}

void CloudyLevel::convert(Kind from, Kind to, double rate)
{
  move(from, to, water[from] * implicitly(rate * setting.step));
}

double CloudyLevel::diffusivity() const
{
  return 2.2e-5 * 1e5 / setting.pressure * std::pow(temperature / freezing_point, 2);
}

void CloudyLevel::condense(double relative_width, bool may_evaporate)
{
  const double kept = may_evaporate ? 0 : water[cloud];
  for (int round = 0; round < 8; ++round) {
    const Saturation saturated(over_water, temperature, setting.pressure);
    if (water[cloud] == kept && water[vapour] < (1 - relative_width) * saturated.vapour)
      return;
    const double damping = saturated.damping(heat_of_vapour);
    const double wanted =
        partial_cloud::condensate(water[cloud] + damping * (water[vapour] - saturated.vapour),
                                  damping * relative_width * saturated.vapour);
    const double change = std::max(wanted, kept) - water[cloud];
    move(change > 0 ? vapour : cloud, change > 0 ? cloud : vapour, std::abs(change));
    if (std::abs(change) < 3e-6)
      return;
  }
}

void CloudyLevel::remove_supersaturation()
{
  condense(0, false);
}

void CloudyLevel::adjust()
{
  for (const Kind kind : {rain, ice, snow, graupel})
    if (water[kind] < trace)
      move(kind, vapour, water[kind]);
  move(ice, cloud, air::cp / heat_of_fusion * (temperature - freezing_point));
  condense(setting.relative_width, true);
  if (temperature < all_frozen) {
    move(cloud, ice, water[cloud]);
    move(rain, setting.is_resolved ? graupel : snow, water[rain]);
  }
}

double CloudyLevel::cloud_fraction() const
{
  if (water[cloud] + water[ice] < trace || setting.relative_width == 0)
    return partial_cloud::fraction(water[cloud] + water[ice], 0);
  const Saturation saturated(water[ice] > water[cloud] ? over_ice : over_water, temperature,
                             setting.pressure);
  return partial_cloud::fraction(water[cloud] + water[ice], saturated.damping(heat_of_vapour) *
                                                                setting.relative_width * saturated.vapour);
}

void CloudyLevel::grow_ice()
{
  // The crystals are spheres, as many as there are nuclei at saturation over water (Rotstayn et al. 2000).
  constexpr double first_nuclei = freezing_point - 10;
  if (temperature >= freezing_point || (water[ice] == 0 && (water[cloud] == 0 || temperature > first_nuclei)))
    return;
  const Saturation saturated(over_ice, temperature, setting.pressure);
  const double damping = saturated.damping(heat_of_ice);
  const double width = damping * setting.relative_width * saturated.vapour;
  const double excess = damping * (water[vapour] - saturated.vapour);
  const double room = partial_cloud::condensate(water[ice] + water[cloud] + excess, width) - water[ice];
  if (room < 0) {
    constexpr double time = 600; // s
    move(ice, vapour, -room * implicitly(setting.step / time));
    return;
  }
  const double nuclei = 1e3 * std::exp(std::min(0.13 * (freezing_point - temperature) - 0.64, 5.)); // 1/m³
  const double in_cloud = std::max(excess + (1 - cloudy) * width, 0.);
  const double rate = 4 * pi * diffusivity() *
                      std::cbrt(3 * nuclei * nuclei * setting.density * cloudy * cloudy / (4 * pi * 700));
  // The mass to the power 2/3 grows evenly.
  const double grown = std::cbrt(water[ice] * water[ice]) + 2. / 3 * setting.step * rate * in_cloud;
  const double gain = std::min(grown * std::sqrt(grown) - water[ice], room);
  const double of_drops = std::clamp(gain, 0., water[cloud]);
  move(cloud, ice, of_drops);
  move(vapour, ice, gain - of_drops);
}

void CloudyLevel::start_precipitation()
{
  const double cover = std::max(cloudy, 1e-3);
  const auto beyond = [&](Kind kind, double critical) {
    return -std::expm1(-std::pow(water[kind] / (cover * critical), 2));
  };
  // A coarse mesh takes Sundqvist's rate, since a threshold on its mean would never be reached.
  if (water[cloud] > 0)
    convert(cloud, rain,
            setting.is_resolved ? 1e-3 * std::max(1 - 7e-4 / water[cloud], 0.) : 1e-4 * beyond(cloud, 4e-4));
  const double cold = std::min(temperature - freezing_point, 0.);
  if (water[ice] > 0)
    convert(ice, snow, 1e-3 * std::exp(0.025 * cold) * beyond(ice, 1e-4));
  if (constexpr double most_snow = 6e-4; setting.is_resolved && water[snow] > most_snow && cold < 0)
    convert(snow, graupel, 1e-3 * std::exp(0.09 * cold) * (1 - most_snow / water[snow]));
}

Hydrometeors CloudyLevel::falling(Kind kind, double cover) const
{
  // The speed hardly depends on the content, so one guess of it is enough.
  const auto at = [&](double speed) {
    const double staying =
        water[kind] / ((setting.is_resolved ? 1 : 0) + speed * setting.step / setting.thickness);
    return Hydrometeors(particles_of(kind), setting.density * staying / cover, setting.density, temperature);
  };
  return at(at(kind == snow ? 1 : 4).speed());
}

void CloudyLevel::exchange_vapour(Kind kind, const Hydrometeors &particles, double cover)
{
  const bool is_frozen = kind != rain;
  const Saturation saturated(is_frozen && temperature < freezing_point ? over_ice : over_water, temperature,
                             setting.pressure);
  const double damping = saturated.damping(heat_of(kind));
  const double excess = damping * (water[vapour] - saturated.vapour);
  const double exposure = implicitly(setting.step * diffusivity() * particles.ventilation());
  if (excess > 0 && is_frozen && temperature < freezing_point)
    move(vapour, kind, cover * exposure * excess);
  else if (excess < 0)
    move(kind, vapour, -std::max(cover - (setting.is_resolved ? 0 : cloudy), 0.) * exposure * excess);
}

void CloudyLevel::interact(Kind kind, const Hydrometeors &particles, double cover)
{
  const double warmth = temperature - freezing_point;
  convert(cloud, warmth > 0 ? rain : kind, (kind == rain ? 1 : 0.7) * particles.sweeping());
  if (kind == rain && warmth < 0) {
    // Drops freeze by themselves, and on the crystals that they meet. Either stops at 0 °C.
    const double rate = particles.freezing(-warmth) +
                        (water[ice] + (setting.is_resolved ? water[snow] + water[graupel] : 0)) / 0.1;
    const double stay =
        std::min(setting.is_resolved ? setting.step : HUGE_VAL, setting.thickness / particles.speed());
    move(rain, setting.is_resolved ? graupel : snow,
         std::min(water[rain] * implicitly(rate * stay), -air::cp / heat_of_fusion * warmth));
  } else if (kind != rain && warmth < 0)
    convert(ice, kind, std::exp(0.07 * warmth) * particles.sweeping());
  else if (kind != rain) {
    const double conduction = 2.4e-2 / (setting.density * air::cp); // m²/s
    move(kind, rain,
         air::cp / heat_of_fusion * warmth *
             implicitly(setting.step * cover * conduction * particles.ventilation()));
  }
  exchange_vapour(kind, particles, cover);
}

CloudyLevel::Amounts CloudyLevel::precipitate(double &cover)
{
  cloudy = cloud_fraction();
  cover = std::max(cover, cloudy);
  Amounts fallen{};
  const auto fall = [&](Kind kind, double share) { water[kind] -= fallen[kind] = share * water[kind]; };
  grow_ice();
  start_precipitation();
  for (const Kind kind : {graupel, snow, rain})
    if (water[kind] >= trace) {
      const Hydrometeors particles = falling(kind, cover);
      interact(kind, particles, cover);
      if (setting.is_resolved)
        fall(kind, implicitly(particles.speed() * setting.step / setting.thickness));
    }
  for (const Kind kind : {snow, rain})
    if (!setting.is_resolved)
      fall(kind, 1);
  if (water[ice] >= trace) { // Heymsfield and Donner (1990).
    const double speed =
        setting.ice_speed * 3.29 * std::pow(setting.density * water[ice] / std::max(cloudy, 1e-3), 0.16);
    fall(ice, implicitly(speed * setting.step / setting.thickness));
  }
  return fallen;
}
} // namespace bora::internal
