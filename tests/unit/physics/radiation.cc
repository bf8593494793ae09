#include "formats/netcdf_source.h"
#include "physics/radiation/sun.h"
#include "physics/radiation/transfer.h"

#include <gtest/gtest.h>

#include <filesystem>

namespace bora::internal
{
namespace
{
TEST(Sun, GivesTheGlobeAQuarterOfItsLightAtAnyStep)
{
  for (const double step : {1., 3600., 86400.}) {
    const Sun sun(171.3, step);
    double mean = 0;
    for (int row = 0; row < 100; ++row)
      for (int column = 0; column < 100; ++column)
        mean += sun.at({column * pi / 50, std::asin((row - 49.5) / 50)}).cosine / 1e4;
    EXPECT_NEAR(mean, 0.25, 2e-4);
  }
}

TEST(Sun, KeepsTheAlmanacsSeasonsAndHours)
{
  const Place berlin{13.4 * radians_per_degree, 52.5 * radians_per_degree};
  EXPECT_NEAR(24 * Sun(171, 86400).at(berlin).share, 16.6, 0.1); // Of the sun's centre, without refraction.
  EXPECT_EQ(Sun(354, 86400).at({0, 70 * radians_per_degree}).cosine, 0);
  EXPECT_NEAR(Sun(2, 1).strength(), 1.034, 2e-3);
  // On 3 November the sun is 16 minutes early, and stands over 15°S.
  EXPECT_GT(Sun(306 + (12 - 16.4 / 60) / 24, 1).at({0, -15 * radians_per_degree}).cosine, 0.9999);
}

/// The clear profiles of Hogan and Matricardi (2020), with their line-by-line fluxes.
class Ckdmip : public testing::Test
{
protected:
  static constexpr int n_columns = 50;
  static constexpr int n_layers = 54;

  void SetUp() override
  {
    if (!has_rrtmgp() || !std::filesystem::exists(path("concentrations")))
      GTEST_SKIP() << "This needs RTE+RRTMGP, and the CKDMIP files in BORA_PHYSICS_DIR.";
    const auto pressure = profiles("concentrations", "pressure_hl");
    const auto temperature = profiles("concentrations", "temperature_hl");
    const auto vapour = profiles("concentrations", "h2o_mole_fraction_fl");
    const auto ozone = profiles("concentrations", "o3_mole_fraction_fl");
    const Profile none(n_layers);
    for (int i = 0; i < n_columns; ++i) {
      const Profile &faces = temperature[i];
      Profile layers;
      for (int k = 0; k < n_layers; ++k)
        layers.push_back((faces[k] * pressure[i][k] + faces[k + 1] * pressure[i][k + 1]) /
                         (pressure[i][k] + pressure[i][k + 1]));
      skies.push_back(
          {pressure[i], faces, layers, vapour[i], ozone[i], none, none, none, faces[0], 0.15, 0, 415e-6});
    }
    for (const SkyColumn &sky : skies)
      columns.push_back(&sky);
  }

  static std::string path(const std::string &kind)
  {
    const char *folder = std::getenv("BORA_PHYSICS_DIR");
    return text(folder != nullptr ? folder : BORA_DATA "/../../shared/data/physics/reference",
                "/ckdmip_evaluation1_", kind, "_present_reduced.nc");
  }

  /// From the ground up.
  static std::vector<Profile> profiles(const std::string &kind, const std::string &name)
  {
    const NetcdfSource file(path(kind));
    const NetcdfSource::Variable &variable = file.variable(name);
    std::vector<std::size_t> count;
    for (const NetcdfSource::Dimension &dimension : variable.dimensions)
      count.push_back(dimension.length);
    const Profile values = file.read(variable, std::vector<std::size_t>(count.size()), count);
    const auto length = static_cast<long>(count.back());
    std::vector<Profile> result;
    for (auto first = values.begin(); first != values.end(); first += length)
      result.emplace_back(std::make_reverse_iterator(first + length), std::make_reverse_iterator(first));
    return result;
  }

  /// Adds to the mean squares of the errors upward at the top and downward at the ground.
  void compare(const Fluxes &fluxes, double scale, const Profile &up, const Profile &down, int n_profiles)
  {
    top += std::pow(scale * fluxes.up.back() - up.back(), 2) / n_profiles;
    ground += std::pow(scale * fluxes.down.front() - down.front(), 2) / n_profiles;
  }

  void expect_small_errors() const
  {
    std::cout << "RMS errors in W/m²: " << std::sqrt(top) << " at the top, " << std::sqrt(ground)
              << " below\n";
    EXPECT_LT(std::sqrt(top), 1.5);
    EXPECT_LT(std::sqrt(ground), 1.5);
  }

  std::vector<SkyColumn> skies;
  RadiativeTransfer::SkyColumns columns;
  double top = 0;
  double ground = 0;
};

TEST_F(Ckdmip, TheLongwaveFluxesAreMet)
{
  const auto up = profiles("lw_fluxes", "flux_up_lw");
  const auto down = profiles("lw_fluxes", "flux_dn_lw");
  const std::vector<Fluxes> fluxes = rrtmgp_transfer().longwave(columns);
  for (int i = 0; i < n_columns; ++i)
    compare(fluxes[i], 1, up[i], down[i], n_columns);
  expect_small_errors();
}

TEST_F(Ckdmip, TheShortwaveFluxesAreMet)
{
  const auto up = profiles("sw_fluxes", "flux_up_sw");
  const auto down = profiles("sw_fluxes", "flux_dn_sw");
  for (int angle = 0; angle < 5; ++angle) {
    const double cosine = 0.1 + 0.2 * angle;
    for (SkyColumn &sky : skies)
      sky.cosine = cosine;
    const std::vector<Fluxes> fluxes = rrtmgp_transfer().shortwave(columns);
    for (int i = 0; i < n_columns; ++i)
      compare(fluxes[i], 1361 * cosine, up[5 * i + angle], down[5 * i + angle], 5 * n_columns);
  }
  expect_small_errors();
}
} // namespace
} // namespace bora::internal
