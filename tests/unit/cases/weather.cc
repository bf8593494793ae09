#include <bora/physics/water.h>

#include "case_under_test.h"
#include "support/refusal.h"
#include "support/scratch_files.h"
#include "weather_file.h"

namespace bora::case_test
{
namespace
{
using Weather = internal::output_test::ScratchFiles;

constexpr double lapse_rate = 0.005;
constexpr double exponent = air::gas_constant * lapse_rate / earth::gravity;
const std::vector<double> pressures{300, 400, 500, 700, 850, 925, 1000};

/// The columns have a constant lapse rate of virtual temperature, from these values at sea level.
double ground_temperature(const Place &place)
{
  return 280 + 10 * place.up().x - 8 * place.up().y * place.up().z;
}

double ground_pressure(const Place &place)
{
  return 1005 + 10 * place.up().y;
}

double temperature_at(const Place &place, double pressure)
{
  return ground_temperature(place) * std::pow(pressure / ground_pressure(place), exponent);
}

Vector3 true_wind(const Place &place)
{
  return cross(Vector3{20, 5, 10}, place.up());
}

/// With a constant mixing ratio of @p vapour, if that is not zero.
WeatherFile state(double vapour = 0)
{
  WeatherFile file;
  file.time.values = {0};
  file.level.values = pressures;
  const auto temperature = [](const Place &p, std::size_t l) { return temperature_at(p, pressures[l]); };
  file.fields = {{"gh", "m",
                  [=](const Place &p, auto, auto l) {
                    return (ground_temperature(p) - temperature(p, l)) / lapse_rate * earth::gravity /
                           9.80665;
                  }},
                 {"t", "degC",
                  [=](const Place &p, auto, auto l) {
                    return temperature(p, l) / water::density_factor(vapour, 0.) - 273.15;
                  }},
                 {"u", "m/s", [](const Place &p, auto, auto) { return dot(true_wind(p), p.east()); }},
                 {"v", "m/s", [](const Place &p, auto, auto) { return dot(true_wind(p), p.north()); }}};
  if (vapour != 0)
    file.fields.push_back(
        {"q", "g/kg", [=](const Place &, auto, auto) { return 1000 * vapour / (1 + vapour); }});
  return file;
}

CaseUnderTest weather(const std::string &files, double node_spacing = 8e5, bool is_moist = false)
{
  CaseContext context;
  context.node_spacing = node_spacing;
  context.is_moist = is_moist;
  return CaseUnderTest("weather", {{"Weather/File", files}}, false, context);
}

/// @p error is in K; the others' bounds go with it.
void expect_state(const CaseUnderTest &test, double error, double vapour = 0)
{
  for (const Place &place : scattered_places(30))
    for (const double z : {-300., 100., 2222., 7000.}) {
      const AirValues air = test.air().state({place}, z, 0);
      const double temperature = ground_temperature(place) - lapse_rate * z;
      ASSERT_NEAR(air.theta * air.exner * water::density_factor(vapour, 0.), temperature,
                  z < 0 ? 0.6 + error : error);
      ASSERT_NEAR(1000 * std::pow(air.exner, air::cp / air::gas_constant),
                  ground_pressure(place) * std::pow(temperature / ground_temperature(place), 1 / exponent),
                  0.04 + error);
      ASSERT_LT(norm(velocity(place, air.wind) - true_wind(place)), 2 * error);
    }
}

TEST_F(Weather, GivesTheColumnsBetweenAndBelowTheLevelsFromSeveralFiles)
{
  WeatherFile winds = state();
  WeatherFile others = state();
  winds.fields.erase(winds.fields.begin(), winds.fields.begin() + 2);
  winds.latitude.values = evenly(85, -10, 18);
  others.fields.resize(2);
  expect_state(weather(winds.write(scratch / "u, v.nc") + ", " + others.write(scratch / "z.nc")), 0.03);
}

TEST_F(Weather, DryAirTakesTheVirtualTemperatureAndMoistAirTheVapour)
{
  constexpr double vapour = 1e-4; // Below saturation at 7 km.
  const std::string file = state(vapour).write(scratch / "moist.nc");
  const CaseUnderTest dry = weather(file);
  const CaseUnderTest moist = weather(file, 8e5, true);
  expect_state(moist, 0.03, vapour);
  EXPECT_NEAR(moist.air().tracer("vapour", {{1, 1}}, 3000, 0).value(), vapour, 1e-10);
  EXPECT_NEAR(dry.air().state({{1, 1}}, 3000, 0).theta / moist.air().state({{1, 1}}, 3000, 0).theta,
              water::density_factor(vapour, 0.), 1e-12);

  const CaseUnderTest soaked = weather(state(0.02).write(scratch / "soaked.nc"), 8e5, true);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "above saturation", soaked.log);
  const AirValues air = soaked.air().state({{1, 1}}, 3000, 0);
  EXPECT_LE(soaked.air().tracer("vapour", {{1, 1}}, 3000, 0).value(),
            water::saturation_mixing_ratio(air.theta * air.exner, 1e5 * std::pow(air.exner, 3.5)) *
                (1 + 1e-12));
}

TEST_F(Weather, AveragesWhatTheMeshCannotResolve)
{
  WeatherFile file = state();
  file.latitude.values = evenly(-90, 2.5, 73);
  file.longitude.values = evenly(0, 2.5, 144);
  file.fields[2].value = [value = file.fields[2].value](const Place &p, auto t, auto l) {
    return value(p, t, l) + 5 * std::cos(36 * p.longitude) * std::cos(p.latitude); // One wave in 10°.
  };
  expect_state(weather(file.write(scratch / "fine.nc"), 10 * radians_per_degree * earth::radius), 0.25);
}

TEST_F(Weather, FillsGapsUnderTheGroundAndRefusesThoseAbove)
{
  const auto with_gap = [&](double longitude, double bottom = 1000) {
    WeatherFile file = state();
    for (WeatherFile::Field &field : file.fields)
      field.value = [longitude, bottom, value = field.value](const Place &p, auto t, auto l) {
        const bool is_there = norm(p.up() - Place{longitude * radians_per_degree, pi / 6}.up()) < 0.01;
        return is_there && pressures[l] >= 700 && pressures[l] <= bottom ? NAN : value(p, t, l);
      };
    return file.write(scratch / "gap.nc");
  };
  const CaseUnderTest tibet = weather(with_gap(90));
  const Place place{pi / 2, pi / 6};
  const AirValues air = tibet.air().state({place}, 2000, 0);
  EXPECT_NEAR(air.theta * air.exner, ground_temperature(place) - lapse_rate * 2000, 7);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "700 hPa, far above it", weather(with_gap(180)).log);
  expect_refusal([&] { weather(with_gap(180, 700)); },
                 {"gap above the ground, at longitude 180, latitude 30 and 700 hPa"});
}

TEST_F(Weather, ContinuesAboveTheDataToAStableAtmosphereAtRest)
{
  CaseContext context;
  context.height = 4e4;
  const CaseUnderTest test("weather", {{"Weather/File", state().write(scratch / "low.nc")}}, false, context);
  for (const Place &place : scattered_places(10)) {
    for (double z = 9000; z < 4e4; z += 500) {
      const AirValues lower = test.air().state({place}, z - 1, 0);
      const AirValues upper = test.air().state({place}, z + 1, 0);
      ASSERT_GT(upper.theta, lower.theta);
      ASSERT_NEAR(air::cp * (lower.theta + upper.theta) / 2 * (lower.exner - upper.exner) / 2, earth::gravity,
                  1e-4);
    }
    EXPECT_LT(norm(velocity(place, test.air().state({place}, 4e4, 0).wind)), 0.1 * norm(true_wind(place)));
  }
}

TEST_F(Weather, SaysWhatItFoundAndWhatItNeeds)
{
  const auto expect_cause = [&](const std::string &cause, const std::function<void(WeatherFile &)> &spoil) {
    WeatherFile file = state(1e-4);
    spoil(file);
    expect_refusal([&] { weather(file.write(scratch / "bad.nc"), 8e5, true); }, {"bad.nc", cause});
  };
  expect_cause("regional", [](auto &f) { f.longitude.values = evenly(0, 5, 20); });
  expect_cause("no temperature", [](auto &f) { f.fields[1].name = "w"; });
  expect_cause("share 3 (500, 400, 300 hPa)", [](auto &f) { f.level.values.resize(3); });
  expect_cause("model levels", [](auto &f) { f.level = {"level", "", evenly(1, 1, 7)}; });
  expect_cause("is no temperature", [](auto &f) { f.fields[1].units = "K"; });
  expect_cause("is no height", [](auto &f) { f.fields[0].units = "m2 s-2"; });
  expect_cause("Case/Weather/Humidity units", [](auto &f) { f.fields[4].units = "g m-3"; });
  expect_cause("A moist run needs", [](auto &f) { f.fields.pop_back(); });
}
} // namespace
} // namespace bora::case_test
