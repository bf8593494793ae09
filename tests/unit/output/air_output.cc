#include "output/air_output.h"

#include "diagnostics/air_figures.h"
#include "fields/below_ground.h"
#include "fields/field_names.h"
#include "models/air_stations.h"
#include "output/air_products.h"
#include "output/analytic_air.h"
#include "support/refusal.h"
#include "support/scratch_files.h"

#include <netcdf.h>

namespace bora::internal::output_test
{
namespace
{
/// On the sphere if the parameter is true, else in a box.
struct ParallelAirOutput : ScratchFiles, testing::WithParamInterface<bool>
{
  static constexpr std::size_t n_columns = 12;
  static constexpr std::size_t n_rows = 6;
  static constexpr std::size_t n_points = n_columns * n_rows;

  void configure(const Settings &chosen)
  {
    settings = {};
    places = {};
    parameters.emplace();
    settings.declare(parameters->section("Output"));
    places.declare(*parameters, to_assignments(chosen));
    parameters->section("Output").add("Grid", counts, positive, "Points.");
    parameters->section("Tracers").add("Names", tracer_names, "Names.");
    parameters->set(chosen);
  }

  AirOutput make_output()
  {
    const Domain &domain = air.space().domain();
    const auto axis = [&](int d) {
      return GridAxis{static_cast<unsigned>(counts[d]), domain.axis(d).lower, domain.axis(d).upper};
    };
    FieldLayout layout;
    layout.grid = {domain.is_curved(), axis(0), axis(1)};
    return {settings, *parameters, layout, counts, 0, {}, air};
  }

  void write_fields(const Settings &chosen)
  {
    configure(chosen);
    AirOutput output = make_output();
    output.open(folder, air, {});
    output.write_fields(0, air);
    output.sync();
  }

  /// Missing values become NaN.
  std::vector<double> read(const char *name, const char *file_name = "fields.nc") const
  {
    int file = 0;
    int id = 0;
    int n_dimensions = 0;
    std::array<int, 4> dimensions{};
    EXPECT_EQ(nc_open((folder / file_name).c_str(), NC_NOWRITE, &file), NC_NOERR);
    EXPECT_EQ(nc_inq_varid(file, name, &id), NC_NOERR) << name;
    nc_inq_var(file, id, nullptr, nullptr, &n_dimensions, dimensions.data(), nullptr);
    std::size_t size = 1;
    for (int d = 0; d < n_dimensions; ++d) {
      std::size_t length = 0;
      nc_inq_dimlen(file, dimensions[d], &length);
      size *= length;
    }
    std::vector<double> values(size);
    nc_get_var_double(file, id, values.data());
    nc_close(file);
    std::replace(values.begin(), values.end(), NC_FILL_DOUBLE, std::nan(""));
    ranks.max(0.); // No rank goes on to change the file while another reads.
    return values;
  }

  Vector3 point(std::size_t index) const
  {
    const Domain &domain = exact.space.domain();
    const auto centre = [&](int d, std::size_t i, unsigned size) {
      return GridAxis{size, domain.axis(d).lower, domain.axis(d).upper}.centre(i % size);
    };
    return domain.point_at(centre(0, index, n_columns), centre(1, index / n_columns, n_rows));
  }

  /// Expects `expected(point, level)` of a variable everywhere, where NaN stands for a missing value.
  void expect_field(const char *name, double tolerance,
                    const std::function<double(const Vector3 &, std::size_t)> &expected) const
  {
    const std::vector<double> values = read(name);
    double error = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double wanted = expected(point(i), i / n_points);
      ASSERT_EQ(std::isnan(values[i]), std::isnan(wanted)) << name << ' ' << i;
      error = std::fmax(error, std::abs(values[i] - wanted));
    }
    EXPECT_LE(error, tolerance) << name;
  }

  Communicator ranks;
  fs::path folder = ranks.first_text(scratch.string());
  AnalyticAir exact{GetParam()};
  const AirFields &air = exact.fields();
  std::optional<Parameters> parameters;
  AirOutputParameters settings;
  StationParameters places;
  std::vector<int> counts{n_columns, n_rows};
  std::string tracer_names;
};

using ParallelPressureLevels = ParallelAirOutput;

TEST_P(ParallelPressureLevels, HoldTheExactAirAndContinueItBelowTheGround)
{
  write_fields({{"Output/Pressure levels", "500, 1000, 850, 150"}});
  const std::vector<double> levels = read("plev");
  ASSERT_EQ(levels, (std::vector<double>{15000, 50000, 85000, 100000}));
  const auto height = [&](std::size_t level) {
    return 288 / 0.0065 *
           (1 - std::pow(levels[level] / 101000, 0.0065 * air::gas_constant / AnalyticAir::gravity));
  };
  expect_field("geopotential_height", 0.3,
               [&](const Vector3 &, std::size_t k) { return height(k) * AnalyticAir::gravity / 9.80665; });
  expect_field("temperature", 0.005,
               [&](const Vector3 &, std::size_t k) { return AnalyticAir::temperature(height(k)); });
  expect_field("v", 2e-3, [&](const Vector3 &at, std::size_t k) {
    return exact.wind(at, std::max(height(k), exact.ground(at))).v;
  });
  expect_field("surface_pressure", 3,
               [&](const Vector3 &at, std::size_t) { return AnalyticAir::pressure(exact.ground(at)); });
  expect_field("sea_level_pressure", 3, [](const Vector3 &, std::size_t) { return 101000; });
  expect_field("orography", 0.1, [&](const Vector3 &at, std::size_t) { return exact.ground(at); });
  expect_field("precipitation", 1e-12, [](const Vector3 &, std::size_t) { return 1; });

  write_fields({{"Output/Pressure levels", "850"}, {"Output/Below ground", "missing"}});
  expect_field("relative_humidity", 0.1 * AnalyticAir::saturation, [&](const Vector3 &at, std::size_t) {
    return AnalyticAir::pressure(exact.ground(at)) > 85000 ? 100 * AnalyticAir::saturation : std::nan("");
  });
}

TEST_P(ParallelPressureLevels, EndAtTheLid)
{
  write_fields({});
  EXPECT_EQ(read("plev").size(), 10);
  configure({{"Output/Pressure levels", "500, 50"}});
  expect_refusal([&] { make_output(); }, {"50 hPa lies above the lid", "Vertical/Lid"});
  configure({{"Output/Pressure levels", "50000"}});
  expect_refusal([&] { make_output(); }, {"in hPa"});
  configure({{"Output/Pressure levels", "500"}, {"Output/Heights", "1000"}});
  expect_refusal([&] { make_output(); }, {"exclude each other"});
}

TEST_P(ParallelAirOutput, HeightsHoldTheExactAirAndKeepTracersWithinTheirBounds)
{
  write_fields({{"Output/Grid", "12, 6, 16"}});
  const std::vector<double> heights = read("z");
  ASSERT_EQ(heights.size(), 16);
  const auto in_air = [&](const Vector3 &at, std::size_t k) {
    return heights[k] > exact.ground(at) ? heights[k] : std::nan("");
  };
  expect_field("u", 1e-3, [&](const Vector3 &at, std::size_t k) { return exact.wind(at, in_air(at, k)).u; });
  expect_field("theta_perturbation", 1e-9,
               [&](const Vector3 &at, std::size_t k) { return in_air(at, k) / AnalyticAir::lid; });
  expect_field("step", 0.5, [&](const Vector3 &at, std::size_t k) { return 0.5 + 0 * in_air(at, k); });
}

TEST_P(ParallelAirOutput, BadLevelsAndTakenNamesAreRefused)
{
  for (const auto &[heights, cause] : Settings{{"1000, 16001", "above the lid"},
                                               {"-10", "under the ground"},
                                               {"100, 200, 100", "twice"},
                                               {"100 200", "Write heights in m"}}) {
    configure({{"Output/Heights", heights}});
    expect_refusal([&] { make_output(); }, {"Output/Heights", cause});
  }
  FieldTable::Run run = AnalyticAir::run(GetParam());
  run.tracers.back().first = "Temperature";
  expect_refusal([&] { const FieldTable table(run); }, {"'Temperature' is taken"});
  EXPECT_EQ(tracer_name_fault("Temperature"), "");
}

TEST_P(ParallelAirOutput, MeansAreThoseOfTheSamplesEvenIfTheRunIsKilledAndResumed)
{
  configure({{"Output/Heights", "1000, 8000"}, {"Output/Mean start", "2"}, {"Output/Mean interval", "2"}});
  const std::array states{air, exact.fields(3), exact.fields(8)};
  const auto run = [&](std::optional<double> resume_time, int end, int checkpoint) {
    AirOutput output = make_output();
    output.open(folder, air, resume_time);
    for (int time = static_cast<int>(resume_time.value_or(0)) + 1; time <= end; ++time) {
      output.sample(time, states[std::max(time / 2 - 1, 0)]);
      if (time == checkpoint || time == end)
        output.sync();
    }
  };
  run({}, 6, 6);
  const std::vector<double> u = read("u", "means.nc");
  const std::vector<double> variance = read("eddy_wind_variance", "means.nc");
  const std::vector<double> flux = read("precipitation_flux", "means.nc");
  EXPECT_EQ(read("time_bounds", "means.nc"), (std::vector<double>{2, 6}));
  EXPECT_NEAR(flux.front(), 7. / 4, 1e-12);
  EXPECT_EQ(read("share_above_ground", "means.nc")[2], 0.5);
  for (std::size_t row = 0; row < n_rows; ++row) {
    // The strengths 1, 3 and 8 have a mean of 4 and a mean square of 74/3.
    const double sine = GetParam() ? point(row * n_columns).z : 0;
    EXPECT_NEAR(u[n_rows + row], 4 * 10 * std::sqrt(1 - sine * sine), 2e-3);
    EXPECT_NEAR(variance[n_rows + row], GetParam() ? 74. / 3 * 4.5 * (1 + sine * sine) : 0, 0.02);
  }

  run({}, 5, 3); // The checkpoint at 5 is never finished.
  run(3, 6, 6);
  EXPECT_EQ(read("samples", "means.nc"), (std::vector<double>{1, 3}));
  for (const auto &[name, straight] :
       {std::pair{"eddy_wind_variance", variance}, {"precipitation_flux", flux}}) {
    const std::vector<double> resumed = read(name, "means.nc");
    EXPECT_TRUE(std::equal(straight.rbegin(), straight.rend(), resumed.rbegin())) << name;
  }
}

TEST_P(ParallelAirOutput, StationsReportTheirHeightOrTheGround)
{
  configure({{"Stations/mast", "30, 40, 4000"}, {"Stations/hut", "30, 40"}});
  AirStations stations(places, *parameters, {}, air);
  std::map<std::string, double> values;
  const std::vector<double> row = stations.row(air);
  ASSERT_EQ(row.size(), stations.columns().size());
  for (const std::string &column : stations.columns())
    values.emplace(column, row[values.size()]);
  const Vector3 place = exact.space.domain().point_at(30, 40);
  EXPECT_NEAR(values.at("mast.v"), exact.wind(place, 4000).v, 1e-3);
  EXPECT_NEAR(values.at("mast.pressure"), AnalyticAir::pressure(4000), 1);
  EXPECT_NEAR(values.at("hut.surface_pressure"), AnalyticAir::pressure(exact.ground(place)), 3);

  configure({{"Stations/mine", "30, 40, 100"}});
  expect_refusal([&] { AirStations(places, *parameters, {}, air); }, {"Stations/mine", "ground"});
}

TEST_P(ParallelAirOutput, EachLevelIsASetOfFieldsThatKnowsItsHeight)
{
  std::map<std::string, double> values;
  const std::vector<Product> products = air_products(air, 7);
  const Site site{0, {0.3, -0.6}};
  for (const std::vector<double> &at_site : values_at(fields_of(products), {site}))
    values.emplace(products[values.size()].name, at_site.front());
  const Vector3 place = exact.space.chart(0).point(site.at);
  EXPECT_NEAR(values.at("z"), exact.vertical.height(exact.vertical.zeta[7], exact.ground(place)), 0.1);
  EXPECT_NEAR(values.at("temperature"), AnalyticAir::temperature(values.at("z")), 1e-6);
  EXPECT_NEAR(values.at("v"), exact.wind(place, values.at("z")).v, 1e-3);
}

TEST_P(ParallelAirOutput, FiguresHoldTheExtremesAndTheDrag)
{
  const NamedValues list = air_figures(exact.operators, air);
  const std::map<std::string, double> figures(list.begin(), list.end());
  EXPECT_NEAR(figures.at("surface_pressure_min"), AnalyticAir::pressure(1800), 20);
  EXPECT_NEAR(figures.at("surface_pressure_max"), 101000, 20);
  EXPECT_NEAR(figures.at("wind_max"), -std::hypot(20, 6) * figures.at("w_min"), 0.01);
  EXPECT_NEAR(figures.at("theta_max"), -figures.at("w_min"), 1e-12);
  if (GetParam())
    return;
  // p' = ρ cp θ Π', where both Π' and the slope are negative sines.
  double drag = 0;
  for (int i = 0; i < 100; ++i) {
    const double angle = 2 * pi * i / 100;
    const double ground = 900 * (1 + std::cos(angle));
    drag += air::cp / air::gas_constant * AnalyticAir::pressure(ground) / AnalyticAir::exner(ground) * 1e-6 *
            900 * std::pow(std::sin(angle), 2) * 2 * pi / 100 * AnalyticAir::length;
  }
  EXPECT_NEAR(figures.at("drag_x"), drag, 1e-4 * drag);
  EXPECT_NEAR(figures.at("drag_y"), 0, 1e-4 * drag);
}

INSTANTIATE_TEST_SUITE_P(SphereAndBox, ParallelAirOutput, testing::Bool());
INSTANTIATE_TEST_SUITE_P(Sphere, ParallelPressureLevels, testing::Values(true));

TEST(BelowGround, SeaLevelHasTheHeightZeroWhateverTheTemperature)
{
  for (const double temperature : {230., 260., 280., 300.}) {
    const BelowGround below{9.8, 3000, 70000, temperature};
    EXPECT_NEAR(below.height_at(below.sea_level_pressure()), 0, 0.5);
    EXPECT_LE(below.temperature_at(below.sea_level_pressure()), std::max(temperature, 298.5));
  }
}
} // namespace
} // namespace bora::internal::output_test
