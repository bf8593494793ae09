#include "columns/vertical_grid.h"
#include "parameters/parameter_set.h"
#include "physics/one_column.h"
#include "physics/physics_parameters.h"
#include "physics/schemes/terminator.h"
#include "support/refusal.h"

#include <algorithm>
#include <random>

namespace bora::internal
{
namespace
{
/// A column and its state, on which schemes act by name.
struct Sounding
{
  /// A warm troposphere with a sheared wind, on the usual Gauss levels.
  Sounding()
  {
    const VerticalGrid grid({});
    column.z = grid.zeta;
    column.thickness = grid.weights;
    column.w.resize(grid.zeta.size());
    column.surface_pressure = 1e5;
    column.surface_temperature = 302;
    for (const double z : column.z) {
      const double temperature = std::max(300 - z / 170, 210.);
      column.pressure.push_back(1e5 * std::exp(-z / 8000));
      column.exner.push_back(std::pow(column.pressure.back() / 1e5, 2. / 7));
      column.density.push_back(column.pressure.back() / (287 * temperature));
      state.theta.push_back(temperature / column.exner.back());
      state.u.push_back(8 + z / 500);
      state.v.push_back(-6);
    }
    for (const char *name : {"vapour", "cloud", "rain"})
      state.tracers[name].resize(column.size());
  }

  void advance(const std::string &schemes, double step)
  {
    Parameters parameters;
    PhysicsParameters physics;
    physics.declare(parameters);
    parameters.set({{"Physics/Schemes", schemes}});
    for (const auto &[name, scheme] : physics.acting())
      if (const auto *of_columns = dynamic_cast<const ColumnPhysics *>(scheme))
        of_columns->advance(column, step, state);
      else {
        OneColumn block(column, state);
        dynamic_cast<const BlockPhysics &>(*scheme).advance(block, step);
      }
  }

  double temperature(int k) const { return state.theta[k] * column.exner[k]; }

  double sum(const Profile &values) const
  {
    double total = 0;
    for (int k = 0; k < column.size(); ++k)
      total += column.mass(k) * values[k];
    return total;
  }

  double water()
  {
    return sum(state.tracer("vapour")) + sum(state.tracer("cloud")) + sum(state.tracer("rain")) +
           state.precipitation - state.evaporation;
  }

  double enthalpy() const
  {
    double total = 0;
    for (int k = 0; k < column.size(); ++k)
      total += column.mass(k) * temperature(k);
    return total;
  }

  /// From dry to twice saturated, with cloud and rain at some levels.
  void wet(std::mt19937 &random)
  {
    std::uniform_real_distribution<double> share;
    for (int k = 0; k < column.size(); ++k) {
      state.tracer("vapour")[k] =
          2 * share(random) * water::saturation_mixing_ratio(temperature(k), column.pressure[k]);
      for (const char *name : {"cloud", "rain"})
        state.tracer(name)[k] = share(random) < 0.5 ? 0 : 5e-3 * std::pow(share(random), 6);
    }
  }

  Column column;
  ColumnState state;
};

/// The column for which DCMIP 2016's routine was run, after 120 s in so many steps.
Sounding after_kessler(int n_steps)
{
  Sounding air;
  air.column = {};
  for (const double z : {250, 750, 1250, 1750, 2250}) {
    air.column.z.push_back(z);
    air.column.exner.push_back(1 - z / 30000);
    air.column.pressure.push_back(1e5 * std::pow(1 - z / 30000, 1 / 0.2875)); // That routine's κ.
    air.column.density.push_back(1.15 - z / 10000);
  }
  air.column.thickness = Profile(5, 500);
  air.state.theta = Profile(5, 300);
  air.state.tracers = {
      {"vapour", Profile(5, 12e-3)}, {"cloud", {0, 0, 1e-3, 2e-3, 0}}, {"rain", Profile(5, 2e-3)}};
  for (int step = 0; step < n_steps; ++step)
    air.advance("kessler", 120. / n_steps);
  return air;
}

TEST(Schemes, KesslerHasThePublishedRates)
{
  // In a short step, each process of Klemp and Wilhelmson (1978) acts by itself.
  constexpr double step = 1e-3;
  Sounding air;
  const Column &column = air.column;
  const auto saturated = [&](int k) {
    return 380 / column.pressure[k] *
           std::exp(17.27 * (air.temperature(k) - 273) / (air.temperature(k) - 36));
  };
  const double dry = air.state.tracer("vapour")[0] = 0.6 * saturated(0);
  air.state.tracer("vapour")[3] = saturated(3);
  air.state.tracer("cloud")[3] = 3e-3;
  air.state.tracer("rain")[0] = air.state.tracer("rain")[3] = 2e-3;
  const double content = column.density[0] * 2e-6;
  const double evaporation =
      (1.6 + 124.9 * std::pow(content, 0.2046)) * std::pow(content, 0.525) * 0.4 /
      (column.density[0] / 1000 * (5.4e5 + 2.55e8 / (column.pressure[0] * saturated(0))));
  air.advance("kessler", step);
  EXPECT_NEAR((air.state.tracer("vapour")[0] - dry) / step / evaporation, 1, 1e-4);
  EXPECT_NEAR(air.state.precipitation / step / (1000 * content * 36.34 * std::pow(content, 0.1364)), 1, 1e-4);
  EXPECT_NEAR((3e-3 - air.state.tracer("cloud")[3]) / step / (2e-6 + 2.2 * 3e-3 * std::pow(2e-3, 0.875)), 1,
              1e-4);
}

TEST(Schemes, KesslersRainFallsAtSecondOrderAndNearThatOfDcmipsRoutine)
{
  const auto fallen = [](int n_steps) { return after_kessler(n_steps).state.precipitation; };
  EXPECT_NEAR(std::log2((fallen(8) - fallen(16)) / (fallen(16) - fallen(32))), 2, 0.2);
  // That routine takes two forward steps.
  EXPECT_NEAR(fallen(1) / (1000 * 120 * 1.237925e-5), 1, 0.1);
}

TEST(Schemes, CondensationGivesTheValuesOfReedAndJablonowski)
{
  Sounding air;
  air.column.pressure[1] = 9e4;
  air.state.theta[1] = 290 / air.column.exner[1];
  double &vapour = air.state.tracer("vapour")[1];
  vapour = 0.016 / (1 - 0.016);
  air.advance("condensation", 1);
  EXPECT_NEAR(air.temperature(1), 292.10039, 5e-6);
  EXPECT_NEAR(vapour / (1 + vapour), 0.01515606, 5e-9);
}

TEST(Schemes, WaterIsConservedAndStaysPositiveAtAnyStep)
{
  std::mt19937 random(19);
  for (const char *schemes : {"saturation-adjustment", "kessler", "condensation", "surface-fluxes, mixing"})
    for (const double step : {1., 300., 3600., 1e6})
      for (int trial = 0; trial < 10; ++trial) {
        SCOPED_TRACE(text(schemes, ", ", step, " s"));
        Sounding air;
        air.column.has_moist_heat_capacities = trial % 2 == 0;
        air.wet(random);
        const double before = air.water();
        air.advance(schemes, step);
        EXPECT_NEAR(air.water(), before, 1e-14 * before);
        for (const auto &[name, values] : air.state.tracers)
          EXPECT_GE(*std::min_element(values.begin(), values.end()), 0) << name;
        EXPECT_GE(air.state.precipitation, 0);
      }
}

TEST(Schemes, RainFallsInOneLongStepAsInManyShortOnes)
{
  Sounding once;
  for (int k = 0; k < 6; ++k) {
    once.state.tracer("vapour")[k] =
        water::saturation_mixing_ratio(once.temperature(k), once.column.pressure[k]);
    once.state.tracer("cloud")[k] = k > 2 ? 2e-3 : 0;
    once.state.tracer("rain")[k] = 2e-4;
  }
  Sounding often = once;
  once.advance("kessler", 3600);
  for (int step = 0; step < 120; ++step)
    often.advance("kessler", 30);
  EXPECT_NEAR(once.state.precipitation / often.state.precipitation, 1, 0.15);
}

TEST(Schemes, SaturationAdjustmentLeavesTheAirSaturatedOrClear)
{
  std::mt19937 random(3);
  Sounding air;
  air.wet(random);
  const auto energy = [&] { return air::cp * air.enthalpy() + 2.5e6 * air.sum(air.state.tracer("vapour")); };
  const double before = energy();
  air.advance("saturation-adjustment", 1);
  EXPECT_NEAR(energy(), before, 1e-14 * before);
  for (int k = 0; k < air.column.size(); ++k) {
    const double excess = air.state.tracer("vapour")[k] -
                          water::saturation_mixing_ratio(air.temperature(k), air.column.pressure[k]);
    EXPECT_LT(air.state.tracer("cloud")[k] > 0 ? std::abs(excess) : excess, 1e-11);
  }
}

TEST(Schemes, SurfaceFluxesFollowTheBulkFormulas)
{
  Sounding air;
  air.state.u[0] = 8;
  const double temperature = air.temperature(0);
  const double reach = 10 * 600 / air.column.z[0];
  air.advance("surface-fluxes", 600);
  EXPECT_NEAR(air.state.u[0], 8 / (1 + 1.35e-3 * reach), 1e-13);
  EXPECT_NEAR(air.temperature(0), (temperature + 1.1e-3 * reach * 302) / (1 + 1.1e-3 * reach), 1e-12);
  EXPECT_GT(air.state.evaporation, 0);
}

TEST(Schemes, MixingDiffusesAtThePublishedRateAndKeepsMomentum)
{
  Sounding air;
  air.state.u[0] = 8;
  const Sounding before = air;
  air.advance("mixing", 0.01);
  const Column &column = air.column;
  const double flux = (column.density[0] + column.density[1]) / 2 * 1.35e-3 * 10 * column.z[0] *
                      (before.state.u[1] - 8) / (column.z[1] - column.z[0]);
  EXPECT_NEAR(column.mass(0) * (air.state.u[0] - 8) / 0.01, flux, 1e-5 * flux);
  air.advance("mixing", 1e9);
  EXPECT_NEAR(air.state.u[0], air.state.u[2], 1e-2);
  EXPECT_NEAR(air.sum(air.state.u) / before.sum(before.state.u), 1, 1e-11);
}

TEST(Schemes, FrictionTakesTheBulkStressAndNeverReversesTheWind)
{
  for (const auto &[land, drag] : {std::pair(0., 1.3e-3), std::pair(1., 6e-3)}) {
    Sounding air;
    air.column.land_fraction = land;
    air.state.u[0] = 8;
    const double before = air.sum(air.state.v);
    air.advance("friction", 0.01);
    EXPECT_NEAR((air.sum(air.state.v) - before) / 0.01 / (air.column.density[0] * 10 * 6), drag, 1e-8);
    air.advance("friction", 1e8);
    EXPECT_NEAR(air.state.u[0], 0.01, 0.01);
    EXPECT_EQ(air.state.v[3], -6);
  }
}

TEST(Schemes, ConvectiveAdjustmentStabilizesAndKeepsEnthalpy)
{
  Sounding air;
  const Profile stable = air.state.theta;
  air.advance("convective-adjustment", 1);
  EXPECT_EQ(air.state.theta, stable);
  air.state.theta[0] += 30;
  air.state.theta[5] -= 25;
  const double before = air.enthalpy();
  air.advance("convective-adjustment", 1);
  EXPECT_TRUE(std::is_sorted(air.state.theta.begin(), air.state.theta.end()));
  EXPECT_NEAR(air.enthalpy(), before, 1e-14 * before);
  EXPECT_EQ(air.state.theta[9], stable[9]);
}

TEST(Schemes, HeldSuarezHasThePublishedRatesAndEquilibrium)
{
  Sounding air;
  air.column.location.place.latitude = pi / 6;
  const double sigma = air.column.pressure[1] / 1e5;
  const double nearness = (sigma - 0.7) / 0.3;
  const double equilibrium = (300 - 7.5 * std::log(sigma)) * air.column.exner[1];
  const double before = air.temperature(1);
  air.advance("held-suarez", seconds_per_day / 10);
  EXPECT_NEAR(air.state.v[1], -6 * (1 - nearness / 10), 1e-13);
  EXPECT_NEAR(air.temperature(1) - before, (0.025 + 0.225 * nearness * 9 / 16) / 10 * (equilibrium - before),
              1e-12);
  air.advance("held-suarez", 1e9);
  EXPECT_NEAR(air.temperature(1), equilibrium, 1e-12);
  EXPECT_NEAR(air.temperature(19), 200, 1e-12);
}

TEST(Schemes, RadiativeCoolingTakesAbout100WattsFromTheTroposphere)
{
  Sounding sounding;
  const double enthalpy = sounding.enthalpy();
  const double at_top = sounding.state.theta.back();
  sounding.advance("radiative-cooling", 3600);
  EXPECT_NEAR(air::cp * (enthalpy - sounding.enthalpy()) / 3600, 100, 15);
  EXPECT_EQ(sounding.state.theta.back(), at_top);
}

TEST(Schemes, TerminatorIsExactAndKeepsItsSum)
{
  EXPECT_NEAR(1e-6 + Chlorine{1e-4}.gain(1e-6, 4e-6, 900), 1.2559915e-6, 5e-14);
  EXPECT_NEAR(1e-6 + Chlorine{0}.gain(1e-6, 4e-6, 900), 1e-6 / (1 + 2e-6 * 900), 1e-20);
  Sounding air;
  air.state.tracers = {{"Cl", Profile(20, 1e-6)}, {"Cl2", Profile(20, 1.5e-6)}};
  air.advance("terminator", 3600);
  EXPECT_NEAR(air.state.tracer("Cl")[0], Chlorine::at({}).equilibrium(4e-6), 1e-15);
  EXPECT_NEAR(air.state.tracer("Cl")[0] + 2 * air.state.tracer("Cl2")[0], 4e-6, 1e-20);
}

TEST(Schemes, TracersThatDoNotSuitAreRefused)
{
  Parameters parameters;
  PhysicsParameters physics;
  physics.declare(parameters);
  std::string names;
  std::string formula;
  parameters.section("Tracers").add("Names", names, "Of the tracers.");
  parameters.section("Tracers/rain").add("Formula", formula, "Of a tracer.");
  parameters.set({{"Tracers/rain/Formula", "1"}, {"Physics/Schemes", "friction"}});
  physics.validate(parameters, {"rain"});

  parameters.set({{"Physics/Schemes", "condensation, terminator"}});
  EXPECT_EQ(physics.with_needed_tracers("dust,Cl2"), "dust, Cl2, vapour, Cl");
  expect_refusal([&] { physics.validate(parameters, {"vapour", "rain"}); }, {"Formula", "another name"});
  parameters.set({{"Tracers/rain/Formula", ""}});
  expect_refusal([&] { physics.validate(parameters, {"dust"}); },
                 {"condensation", "'dust, vapour, Cl, Cl2'"});
  expect_refusal([&] { physics.validate(parameters, {"vapour", "Cloud"}); }, {"Cloud", "water"});
}
} // namespace
} // namespace bora::internal
