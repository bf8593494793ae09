#include "physics/radiation/transfer.h"

namespace bora::internal
{
namespace
{
/// The optical depths of Byrne and O'Gorman (2013) in the longwave, and simple fits in the shortwave. Clouds
/// overlap at random.
class Grey : public RadiativeTransfer
{
public:
  std::vector<Fluxes> longwave(const SkyColumns &columns) const override { return each(columns, emit); }
  std::vector<Fluxes> shortwave(const SkyColumns &columns) const override { return each(columns, scatter); }

private:
  static std::vector<Fluxes> each(const SkyColumns &columns, Fluxes (*solve)(const SkyColumn &))
  {
    std::vector<Fluxes> all;
    for (const SkyColumn *column : columns)
      all.push_back(solve(*column));
    return all;
  }

  /// The share of the whole atmosphere that a layer is.
  static double share_of(const SkyColumn &sky, int k)
  {
    return (sky.face_pressure[k] - sky.face_pressure[k + 1]) / air::surface_pressure;
  }

  static Fluxes emit(const SkyColumn &sky)
  {
    const int n = sky.size();
    const auto black = [](double temperature) { return stefan_boltzmann * std::pow(temperature, 4); };
    Profile passed(n);
    Fluxes fluxes{Profile(n + 1, black(sky.skin_temperature)), Profile(n + 1), 1};
    for (int k = 0; k < n; ++k) {
      passed[k] = std::exp(-(0.8678 + 1997.9 * water::epsilon * sky.vapour[k]) * share_of(sky, k)) *
                  (1 + sky.cloud_fraction[k] * std::expm1(-0.13 * sky.liquid[k] - 0.05 * sky.ice[k]));
      fluxes.up[k + 1] = passed[k] * fluxes.up[k] + (1 - passed[k]) * black(sky.temperature[k]);
      fluxes.window *= passed[k];
    }
    for (int k = n - 1; k >= 0; --k)
      fluxes.down[k] = passed[k] * fluxes.down[k + 1] + (1 - passed[k]) * black(sky.temperature[k]);
    return fluxes;
  }

  static Fluxes scatter(const SkyColumn &sky)
  {
    // The gases absorb as in Lacis and Hansen (1974), along the slant path from the top.
    const auto absorbed = [](double vapour_cm, double ozone_cm) {
      return 2.9 * vapour_cm / (std::pow(1 + 141.5 * vapour_cm, 0.635) + 5.925 * vapour_cm) +
             0.021 * ozone_cm / (1 + 0.042 * ozone_cm) +
             1.082 * ozone_cm / std::pow(1 + 138.6 * ozone_cm, 0.805);
    };
    const int n = sky.size();
    const double slant = 35 / std::sqrt(1224 * sky.cosine * sky.cosine + 1);
    Profile reflected(n), passed(n);
    double vapour = 0, ozone = 0;
    for (int k = n - 1; k >= 0; --k) {
      const double above = absorbed(vapour, ozone);
      vapour += slant * share_of(sky, k) * 634 * sky.vapour[k];
      ozone += slant * share_of(sky, k) * 7.9e5 * sky.ozone[k];
      const double depth = 0.15 * sky.liquid[k] + 0.055 * sky.ice[k];
      reflected[k] =
          std::min(0.04 * slant * share_of(sky, k) + 0.6 * sky.cloud_fraction[k] * depth / (depth + 8), 0.9);
      passed[k] = (1 - reflected[k]) * (1 - absorbed(vapour, ozone)) / (1 - above);
    }
    Profile albedo(n + 1, sky.albedo); // Of all below each face.
    for (int k = 0; k < n; ++k)
      albedo[k + 1] =
          reflected[k] + passed[k] * (1 - reflected[k]) * albedo[k] / (1 - reflected[k] * albedo[k]);
    Fluxes fluxes{albedo, Profile(n + 1, 1)};
    for (int k = n - 1; k >= 0; --k) {
      fluxes.down[k] = passed[k] * fluxes.down[k + 1] / (1 - reflected[k] * albedo[k]);
      fluxes.up[k] *= fluxes.down[k];
    }
    return fluxes;
  }
};
} // namespace

const RadiativeTransfer &grey_transfer()
{
  static const Grey grey;
  return grey;
}
} // namespace bora::internal
