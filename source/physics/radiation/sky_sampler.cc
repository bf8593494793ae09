#include "physics/radiation/sky_sampler.h"

#include "physics/convection/cumulus.h"

namespace bora::internal
{
SkySampler::SkySampler(const AirFields &air, Ozone ozone, bool sees_clouds)
    : air(air), ozone(std::move(ozone)), temperature(air["temperature"]), pressure(air["pressure"]),
      density(air["density"]), vapour(air["vapour"]),
      fraction(sees_clouds ? find("cloud_fraction") : nullptr), liquid(sees_clouds ? find("cloud") : nullptr),
      ice(find("cloud_ice")), skin(find("skin_temperature")), albedo(find("albedo"))
{
}

const VolumeField *SkySampler::find(const char *name) const
{
  return air.table().find(name) != nullptr ? &air[name] : nullptr;
}

double SkySampler::site(int component, std::size_t node) const
{
  return as_numbers(&air.setting.sites(component, node / lanes))[node % lanes];
}

double SkySampler::thickness(std::size_t node, int k) const
{
  const VerticalGrid &grid = air.vertical();
  return grid.weights[k] * grid.stretch(grid.zeta[k], air.columns().ground()[node]);
}

Place SkySampler::place(const CellParts &parts, int part) const
{
  const auto mean = [&](double Vector3::*axis) {
    return parts.mean(part, [&](std::size_t node) {
      return Place{site(ColumnSites::longitude, node), site(ColumnSites::latitude, node)}.up().*axis;
    });
  };
  return Place::toward({mean(&Vector3::x), mean(&Vector3::y), mean(&Vector3::z)});
}

void SkySampler::add_clouds(const CellParts &parts, int part, const Profile &masses, SkyColumn &sky) const
{
  // Real clouds are uneven, and so let more light through than their mean water would (Cahalan et al. 1994).
  constexpr double evenness = 0.85;
  const VolumeField *cumulus = find("cumulus_cover");
  for (int k = 0; liquid != nullptr && k < temperature.n_levels(); ++k) {
    const auto mean = [&](const VolumeField *field) {
      return field != nullptr ? parts.mean(part, [&](std::size_t node) { return field->at(node, k); }) : 0;
    };
    // A scheme that knows no partial clouds fills a level or leaves it clear.
    const double cover = fraction != nullptr ? mean(fraction) : parts.mean(part, [&](std::size_t node) {
      return liquid->at(node, k) > 1e-6 ? 1 : 0;
    });
    if (cover < 1e-3)
      continue;
    double of_cumulus = 0;
    if (cumulus != nullptr && fraction != nullptr) {
      const double bottom =
          std::accumulate(air.vertical().weights.begin(), air.vertical().weights.begin() + k, 0.);
      of_cumulus = Cumulus::condensate * parts.mean(part, [&, &base = air["cumulus_base"],
                                                           &top = air["cumulus_top"]](std::size_t node) {
        return Cumulus{0, 0, cumulus->at(node, 0), base.at(node, 0), top.at(node, 0)}.cover_between(
            bottom, bottom + thickness(node, k));
      });
    }
    const double frozen = std::clamp((freezing_point - 10 - sky.temperature[k]) / 30, 0., 1.);
    const double grams = 1000 * evenness * masses[k] / cover;
    sky.cloud_fraction[k] = cover;
    sky.liquid[k] = grams * (mean(liquid) + (1 - frozen) * of_cumulus);
    sky.ice[k] = grams * (mean(ice) + frozen * of_cumulus / 3);
  }
}

SkyColumn SkySampler::column(const CellParts &parts, int part) const
{
  constexpr double least_vapour = 3e-6; // The stratosphere's, in mol/mol.
  constexpr std::array warming_above{5., 25., 15.};
  const int n = temperature.n_levels();
  const auto mean = [&](const VolumeField &field, int k) {
    return parts.mean(part, [&](std::size_t node) { return field.at(node, k); });
  };
  SkyColumn sky;
  Profile masses;
  for (int k = 0; k < n; ++k) {
    masses.push_back(
        parts.mean(part, [&](std::size_t node) { return density.at(node, k) * thickness(node, k); }));
    sky.temperature.push_back(mean(temperature, k));
    sky.vapour.push_back(std::max(mean(vapour, k) / water::epsilon, least_vapour));
  }
  const double gravity = air.setting.gravity;
  const double lid =
      mean(pressure, n - 1) * std::exp(-gravity * (air.vertical().lid() - air.vertical().zeta.back()) /
                                       (air::gas_constant * sky.temperature.back()));
  sky.face_pressure.assign(n + 1, lid);
  for (int k = n - 1; k >= 0; --k)
    sky.face_pressure[k] =
        sky.face_pressure[k + 1] + gravity * masses[k] * (1 + water::epsilon * sky.vapour[k]);
  sky.face_pressure.insert(sky.face_pressure.end(), {0.4 * lid, 0.1 * lid, 0});
  for (const double warming : warming_above) {
    sky.temperature.push_back(sky.temperature[n - 1] + warming);
    sky.vapour.push_back(least_vapour);
  }

  const double latitude = place(parts, part).latitude;
  sky.face_temperature = {sky.temperature[0]};
  for (int k = 0; k < sky.size(); ++k) {
    sky.ozone.push_back(ozone((sky.face_pressure[k] + sky.face_pressure[k + 1]) / 2, latitude));
    const int above = std::min(k + 1, sky.size() - 1);
    const double own = sky.face_pressure[k] - sky.face_pressure[k + 1];
    const double next = sky.face_pressure[above] - sky.face_pressure[above + 1];
    sky.face_temperature.push_back((next * sky.temperature[k] + own * sky.temperature[above]) / (own + next));
  }
  sky.cloud_fraction = sky.liquid = sky.ice = Profile(sky.size());
  add_clouds(parts, part, masses, sky);
  sky.skin_temperature = std::sqrt(std::sqrt(parts.mean(part, [&](std::size_t node) {
    const double of_case = site(ColumnSites::surface_temperature, node);
    return std::pow(skin != nullptr ? skin->at(node, 0) : of_case > 0 ? of_case : temperature.at(node, 0), 4);
  })));
  sky.albedo = albedo != nullptr ? mean(*albedo, 0) : plain_albedo;
  return sky;
}
} // namespace bora::internal
