#include <bora/cases/case.h>
#include <bora/physics/water.h>

#include "cases/support/hydrostatics.h"
#include "parameters/parameter_set.h"
#include "support/refusal.h"

#include <map>

namespace bora::internal
{
namespace
{
/// A three-dimensional case with those of its defaults and of the @p settings that a case can see.
class Air
{
public:
  explicit Air(const std::string &name, const Settings &settings = {})
  {
    for (const CaseEntry &entry : registered_cases())
      if (entry.name == name)
        instance = entry.make();
    Parameters parameters;
    context.height = 30000;
    instance->declare_parameters(parameters.section("Case"));
    context.reference.declare_parameters(parameters.section("Atmosphere/Reference"));
    const std::map<std::string, double *> numbers{{"Mesh/Width", &context.width},
                                                  {"Mesh/Length", &context.length},
                                                  {"Vertical/Lid", &context.height},
                                                  {"Planet/Radius", &context.planet.radius},
                                                  {"Planet/Gravity", &context.planet.gravity},
                                                  {"Planet/Rotation rate", &context.planet.rotation_rate},
                                                  {"Atmosphere/Coriolis parameter", &context.coriolis}};
    for (const Settings &group : {instance->defaults(), settings})
      for (const auto &[path, value] : group)
        if (numbers.count(path) > 0)
          *numbers.at(path) = std::stod(value);
        else if (path == "Mesh/Type")
          context.in_box = value == "box";
        else if (path == "Physics/Schemes")
          context.is_moist = !value.empty() && value != "held-suarez";
        else if (path.rfind("Case/", 0) == 0 ||
                 (path.rfind("Atmosphere/Reference/", 0) == 0 && value != "troposphere"))
          parameters.set({{path, value}});
    context.tracers = {"vapour", "cloud", "rain"};
    instance->initialize(context);
  }

  const AtmosphereProblem *operator->() const { return dynamic_cast<AtmosphereProblem *>(instance.get()); }

  double tracer(const char *name, const Location &location, double z, double time = 0) const
  {
    return (*this)->tracer(name, location, z, time).value();
  }

  double density_theta(const Location &location, double z) const
  {
    const auto water = [&](const char *name) { return (*this)->tracer(name, location, z, 0).value_or(0); };
    return (*this)->state(location, z, 0).theta * water::density_factor(water("vapour"), water("cloud"));
  }

  CaseContext context;

private:
  std::unique_ptr<Case> instance;
};

Location at(double longitude, double latitude)
{
  return {{longitude * radians_per_degree, latitude * radians_per_degree}};
}

double pressure(const AirValues &values)
{
  return pressure_at(values.exner);
}

double temperature(const AirValues &values)
{
  return values.theta * values.exner;
}

/// Expects hydrostatic balance and, on the sphere, gradient-wind balance, away from any anomaly.
void expect_balance(const Air &air)
{
  const Planet &planet = air.context.planet;
  for (const double latitude : {-70., -20., 35.})
    for (const double z : {700., 4300., 9100.}) {
      const auto exner = [&](double north, double up) {
        return air->state(at(250, latitude + north), z + up, 0).exner;
      };
      const double factor = air::cp * air.density_theta(at(250, latitude), z);
      EXPECT_NEAR(factor * (exner(0, -0.5) - exner(0, 0.5)), planet.gravity, 1e-6);
      if (air.context.in_box)
        continue;
      const double angle = latitude * radians_per_degree;
      const double u = air->state(at(250, latitude), z, 0).wind.u;
      const double force =
          u * (2 * planet.rotation_rate * std::sin(angle) + u * std::tan(angle) / planet.radius);
      EXPECT_NEAR(factor * (exner(-0.005, 0) - exner(0.005, 0)) / (0.01 * radians_per_degree * planet.radius),
                  force, 1e-4 * std::abs(force));
    }
}

const Settings small_sphere{
    {"Mesh/Type", "cubed-sphere"}, {"Planet/Radius", "53093.5"}, {"Planet/Rotation rate", "0"}};

TEST(AtmosphereCases, SteadyStatesAreBalanced)
{
  for (const char *name : {"baroclinic-wave", "held-suarez", "moist-baroclinic-wave", "small-planet-mountain",
                           "moist-thermal", "supercell", "circular-mountain"}) {
    SCOPED_TRACE(name);
    expect_balance(Air(name));
  }
  expect_balance(Air("supercell", small_sphere));
  expect_balance(Air("baroclinic-wave", {{"Planet/Radius", "3e6"}, {"Planet/Rotation rate", "-1e-4"}}));
  expect_balance(Air("small-planet-mountain", {{"Planet/Rotation rate", "1e-3"}}));
}

TEST(AtmosphereCases, BaroclinicWaves)
{
  const Air dry("baroclinic-wave");
  const AirValues values = dry->state(at(180, 45), 5000, 0);
  EXPECT_NEAR(pressure(values), 52607.7, 0.05);
  EXPECT_NEAR(temperature(values), 253.520, 5e-4);
  EXPECT_NEAR(values.wind.u, 20.7725, 5e-5);
  EXPECT_NEAR(dry->state(at(20, 40), 7500, 0).wind.u - dry->background(at(20, 40), 7500).wind.u, 0.5, 1e-12);

  const Air moist("moist-baroclinic-wave");
  const double vapour = moist.tracer("vapour", at(180, 30), 2000);
  EXPECT_NEAR(pressure(moist->state(at(180, 30), 2000, 0)), 79278.04, 5e-3);
  EXPECT_NEAR(vapour / (1 + vapour), 9.04772e-3, 5e-9);
  EXPECT_NEAR(temperature(moist->state(at(180, 30), 2000, 0)), 286.1763, 1e-4);
  EXPECT_NEAR(*moist->surface_temperature(at(0, 0)), 306.04, 5e-3);
  EXPECT_NEAR(moist.tracer("Cl", at(10, 5), 0) + 2 * moist.tracer("Cl2", at(10, 5), 0), 4e-6, 1e-20);
  EXPECT_EQ(moist.tracer("Cl", at(120, 0), 0), 0);
  expect_refusal([] { Air("moist-baroclinic-wave", {{"Physics/Schemes", ""}}); }, {"Add kessler"});
}

TEST(AtmosphereCases, SphericalGravityWave)
{
  const Air air("spherical-gravity-wave", {{"Case/Spherical gravity wave/Centre latitude", "90"}});
  const AirValues values = air->state(at(10, 60), 5000, 1800);
  const AirValues rest = air->background(at(10, 60), 5000);
  EXPECT_NEAR(values.wind.v, 8.26385e-5, 1e-10);
  EXPECT_NEAR(values.w, -1.15669e-4, 1e-9);
  EXPECT_NEAR(temperature(values) - temperature(rest), -5.07976e-4, 1e-9);
  EXPECT_NEAR(3.5e5 * std::exp(-earth::gravity * 5000 / (287 * 250)) * (values.exner / rest.exner - 1),
              -6.53952e-3, 2e-8);

  const Air tilted("spherical-gravity-wave");
  EXPECT_NEAR(tilted->state(at(150, 0), 5000, 1800).wind.u, values.wind.v, 1e-14);
  expect_refusal(
      [] {
        Air("spherical-gravity-wave", {{"Planet/Rotation rate", "1e-4"}});
      },
      {"Rotation rate"});
}

TEST(AtmosphereCases, ObliqueWaveIsTheSlicesWaveTurned)
{
  const std::string side = std::to_string(std::sqrt(2) * 300e3);
  const Air air("oblique-wave", {{"Mesh/Width", side},
                                 {"Mesh/Length", side},
                                 {"Planet/Gravity", "9.81"},
                                 {"Atmosphere/Coriolis parameter", "0"},
                                 {"Case/Oblique wave/Half-width", "5000"}});
  const AirValues values = air->state({{}, std::sqrt(2) * 160e3 - 7e4, 7e4}, 5000, 1800);
  EXPECT_NEAR(std::sqrt(2) * values.wind.u - 20, -4.06002e-5, 1e-10);
  EXPECT_NEAR(values.wind.v, values.wind.u, 1e-13);
  EXPECT_NEAR(values.w, -2.08288e-3, 1e-8);
}

TEST(AtmosphereCases, ObliqueWaveObeysTheRotatingEquations)
{
  constexpr double f = 2e-3;
  const Air air("oblique-wave", {{"Mesh/Length", "3e5"},
                                 {"Planet/Gravity", "9.81"},
                                 {"Atmosphere/Coriolis parameter", "2e-3"},
                                 {"Case/Oblique wave/Amplitude", "1e-3"}});
  const auto state = [&](const Vector3 &shift, double later) {
    const AirValues values = air->state({{}, 2e5 + shift.x, 1e4 + shift.y}, 1500 + shift.z, 900 + later);
    return std::array{values.exner, values.theta, values.wind.u, values.wind.v, values.w};
  };
  const auto slope = [&](int variable, const Vector3 &way, double later) {
    return state(0.5 * way, later / 2)[variable] - state(-0.5 * way, -later / 2)[variable];
  };
  const auto [exner, theta, u, v, w] = state({}, 0);
  const auto rate = [&, wind = Vector3{u, v, w}](int variable) {
    return slope(variable, 0.02 * wind, 0.02) / 0.02;
  };
  const Wind mean = air->geostrophic_wind();
  ASSERT_GT(f * std::abs(v - mean.v), 1e-7);
  EXPECT_NEAR(rate(2), f * (v - mean.v) - air::cp * theta * slope(0, {1, 0, 0}, 0), 1e-9);
  EXPECT_NEAR(rate(3), -f * (u - mean.u) - air::cp * theta * slope(0, {0, 1, 0}, 0), 1e-9);
  EXPECT_NEAR(rate(4), -9.81 - air::cp * theta * slope(0, {0, 0, 1}, 0), 1e-8);
  EXPECT_NEAR(rate(1), 0, 1e-10);
  const double divergence = slope(2, {1, 0, 0}, 0) + slope(3, {0, 1, 0}, 0) + slope(4, {0, 0, 1}, 0);
  EXPECT_NEAR(rate(0), -0.4 * exner * divergence, 1e-12);
}

TEST(AtmosphereCases, HadleyTransport)
{
  const Air air("hadley-transport");
  const AirValues values = air->state(at(0, 20), 10000, 4 * 3600);
  EXPECT_NEAR(values.wind.v, 108.478, 5e-4);
  EXPECT_NEAR(values.w, -6.04366e-2, 5e-8);
  EXPECT_DOUBLE_EQ(air.tracer("layer", at(0, 20), 4250, seconds_per_day), 0.5);
  // The layer's top rises on the equator to 11519.94 m.
  EXPECT_GT(air.tracer("layer", at(0, 0), 11519.8, seconds_per_day / 2), 0);
  EXPECT_EQ(air.tracer("layer", at(0, 0), 11520.1, seconds_per_day / 2), 0);
}

TEST(AtmosphereCases, Mountains)
{
  const Air small("small-planet-mountain");
  EXPECT_NEAR(pressure(small->state(at(0, 45), 5000, 0)), 56517.22, 5e-3);
  EXPECT_NEAR(small->orography({{pi / 4, 4000 / small.context.planet.radius}}), 250 * std::exp(-0.64), 1e-9);
  EXPECT_DOUBLE_EQ(Air("circular-mountain")->orography({{}, 106e3, 88e3}), std::pow(2, -1.5));
}

TEST(AtmosphereCases, MoistThermal)
{
  // The published values are for R = 287.04 and cp = 1005.7, not for Bora's 287 and 1004.5.
  const Air air("moist-thermal");
  EXPECT_NEAR(temperature(air->state({}, 0, 0)), 289.8486, 0.02);
  EXPECT_NEAR(air.tracer("vapour", {}, 0), 0.0120441, 2e-5);
  EXPECT_NEAR(pressure(air->state({}, 5000, 0)), 53701.9, 15);
  EXPECT_NEAR(temperature(air->state({}, 5000, 0)), 263.3115, 0.05);

  const Location centre{{}, 10000, 0};
  const AirValues warm = air->state(centre, 2000, 0);
  EXPECT_NEAR(air.density_theta(centre, 2000) / air.density_theta({}, 2000), 1 + 2. / 300, 1e-12);
  EXPECT_NEAR(air.tracer("vapour", centre, 2000),
              water::saturation_mixing_ratio(temperature(warm), pressure(warm)), 1e-14);
  expect_refusal([] { Air("moist-thermal", {{"Case/Moist thermal/Total water", "0.005"}}); }, {"saturated"});
}

TEST(AtmosphereCases, Supercell)
{
  // The published values take θ (1 + 0.61 vapour) for θρ, which is up to 0.04 K more.
  const Air box("supercell");
  EXPECT_NEAR(pressure(box->state({}, 5000, 0)), 54663.8, 3);
  EXPECT_NEAR(box.density_theta({}, 5000), 314.923, 0.01);
  EXPECT_NEAR(box.tracer("vapour", {}, 5000), 2.7525e-3, 1.5e-5);
  EXPECT_NEAR(box->state({{}, 60e3, 60e3}, 1500, 0).theta - box->state({}, 1500, 0).theta, 3, 1e-12);
  const Air sphere("supercell", small_sphere);
  EXPECT_NEAR(pressure(sphere->state(at(90, 0), 5000, 0)) - pressure(sphere->state(at(90, 45), 5000, 0)),
              54663.8 - 54631.0, 0.1);
}

TEST(AtmosphereCases, ExpressionsArePutIntoHydrostaticBalance)
{
  const auto air = [](const Settings &formulas) {
    Settings settings;
    for (const auto &[name, formula] : formulas)
      settings.emplace_back(name == "Physics/Schemes" ? name : "Case/Expression 3D/" + name, formula);
    return Air("expression-3d", settings);
  };
  EXPECT_NEAR(pressure(air({{"Temperature", "300 - 0.0065*z"}})->state({}, 2000, 0)), 79225.81, 5e-3);
  expect_balance(
      air({{"Theta", "290 + z/250"}, {"Vapour", "0.01*exp(-z/2000)"}, {"Physics/Schemes", "kessler"}}));

  const Air low = air({{"Sea-level pressure", "1e5 - 10*lat"}, {"Theta perturbation", "lon/10"}, {"u", "t"}});
  EXPECT_NEAR(pressure(low->state(at(30, 50), 0, 0)), 99500, 1e-8);
  EXPECT_NEAR(low->state(at(30, 50), 10, 0).theta - low->background(at(30, 50), 10).theta, 3, 1e-12);
  EXPECT_EQ(low->state({}, 0, 7).wind.u, 7);

  expect_refusal([&] { air({{"Temperature", "15 - z/200"}})->state({}, 10, 0); }, {"Temperature", "in K"});
  expect_refusal([&] { air({{"Theta", "250"}})->state({}, 29000, 0); }, {"Vertical/Lid"});
  expect_refusal([&] { air({{"Sea-level pressure", "1013"}})->state({}, 10, 0); }, {"in Pa"});
  expect_refusal([&] { air({{"Vapour", "0.01"}}); }, {"Physics/Schemes"});
  expect_refusal([&] { air({{"Theta", "300"}, {"Temperature", "300"}}); }, {"both"});
}
} // namespace
} // namespace bora::internal
