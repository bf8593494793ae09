#include <bora/base/errors.h>

#include "parameters/parameter_set.h"
#include "physics/drawn_column.h"
#include "physics/physics_parameters.h"

#include <gtest/gtest.h>

namespace bora::internal
{
namespace
{
constexpr auto all_water = {"vapour", "cloud", "cloud_ice", "rain", "snow", "graupel"};

/// What the air holds, and what has left it, for each m².
struct Budgets
{
  explicit Budgets(const DrawnColumn &column)
      : water(column.amount(all_water) + column.precipitation[0] - column.evaporation[0])
  {
    energy = heat_of_vapour * (column.amount({"vapour"}) - column.evaporation[0]) -
             heat_of_fusion * (column.amount({"cloud_ice", "snow", "graupel"}) + column.read("snowfall")[0]) -
             column.read("sensible_heat")[0];
    for (int k = 0; k < column.n_levels; ++k) {
      const double speed = std::hypot(column.read("u")(k, 0), column.read("v")(k, 0));
      energy += column.mass(k, 0) * (air::cp * column.temperature(k) + speed * speed / 2);
    }
    ground_water = column.read("snow_water")[0] + column.read("runoff")[0];
    for (int k = 0; k < 4; ++k)
      ground_water += 1000 * column.soil_thickness[k] * column.read("soil_moisture")(k, 0);
  }

  double water;
  double energy;
  double ground_water;
};

/// The parameter is whether the clouds are resolved.
class SuiteOfSchemes : public testing::TestWithParam<bool>
{
protected:
  SuiteOfSchemes()
  {
    physics.declare(parameters);
    parameters.set({{"Physics/Schemes", "mountain-drag, boundary-layer, convection, microphysics"},
                    {"Physics/microphysics/Resolved clouds", GetParam() ? "true" : "false"}});
    for (const auto &[name, scheme] : physics.acting()) {
      names.push_back(name);
      schemes.push_back(&dynamic_cast<const BlockPhysics &>(*scheme));
    }
  }

  static constexpr unsigned n_columns = 60;
  static constexpr std::array<double, 5> steps{1, 30, 600, 3600, 7200};

  Parameters parameters;
  PhysicsParameters physics;
  std::vector<std::string> names;
  std::vector<const BlockPhysics *> schemes;
};

void expect_sound(const DrawnColumn &column)
{
  for (int k = 0; k < column.n_levels; ++k) {
    for (const char *name : all_water)
      EXPECT_GE(column.has(name) ? column.read(name)(k, 0) : 0, 0) << name << " at level " << k;
    EXPECT_NEAR(column.temperature(k), 265, 85);
    EXPECT_LT(std::abs(column.read("u")(k, 0)), 65);
  }
  for (int k = 0; k < 4; ++k) {
    EXPECT_GE(column.read("soil_moisture")(k, 0), 0);
    EXPECT_NEAR(column.read("soil_temperature")(k, 0), 285, 65);
  }
  EXPECT_GE(column.read("snow_water")[0], 0);
  EXPECT_GE(column.precipitation[0], 0);
}

TEST_P(SuiteOfSchemes, EachKeepsWaterAndEnergyAndMakesNothingNegativeAtAnyStep)
{
  for (unsigned seed = 0; seed < n_columns; ++seed)
    for (const double step : steps) {
      DrawnColumn column(schemes, seed);
      for (std::size_t turn = 0; turn < 3 * schemes.size() && !HasFailure(); ++turn) {
        SCOPED_TRACE(text(names[turn % names.size()], ", seed ", seed, ", step ", step, ", turn ", turn));
        const Budgets before(column);
        schemes[turn % schemes.size()]->advance(column, step);
        const Budgets after(column);
        EXPECT_NEAR(after.water, before.water, 1e-11);
        EXPECT_NEAR(after.energy, before.energy, 1e-13 * before.energy);
        expect_sound(column);
      }
    }
}

TEST_P(SuiteOfSchemes, TheLandKeepsTheWaterThatItGets)
{
  for (unsigned seed = 0; seed < n_columns; ++seed)
    for (const double step : steps) {
      DrawnColumn column(schemes, seed);
      if (column.land_fraction[0] < 1)
        continue;
      const double before = Budgets(column).ground_water + column.read("precipitation")[0];
      schemes[1]->advance(column, step);
      ASSERT_NEAR(Budgets(column).ground_water + column.evaporation[0], before, 1e-10)
          << "seed " << seed << ", step " << step;
    }
}

TEST_P(SuiteOfSchemes, TheMeanRainAndEvaporationHardlyDependOnTheStep)
{
  const auto totals = [&](double step) {
    std::array<double, 2> sums{};
    for (unsigned seed = 0; seed < 40; ++seed) {
      DrawnColumn column(schemes, seed);
      for (long n = std::lround(6 * 3600 / step); n > 0; --n)
        for (const BlockPhysics *scheme : schemes)
          scheme->advance(column, step);
      sums[0] += column.precipitation[0];
      sums[1] += column.evaporation[0];
    }
    return sums;
  };
  const auto [rain, evaporation] = totals(60);
  // Clouds are resolved with under 8 km between nodes, where steps last minutes.
  for (const double step : GetParam() ? std::array{240., 600.} : std::array{1800., 7200.}) {
    const auto at_long_steps = totals(step);
    EXPECT_NEAR(at_long_steps[0] / rain, 1, 0.1) << step;
    EXPECT_NEAR(at_long_steps[1] / evaporation, 1, 0.1) << step;
  }
}

INSTANTIATE_TEST_SUITE_P(Clouds, SuiteOfSchemes, testing::Bool());
} // namespace
} // namespace bora::internal
