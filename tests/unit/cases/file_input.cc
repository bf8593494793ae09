#include "case_under_test.h"
#include "input/field_input.h"
#include "output/field_file.h"
#include "regridding/global_spline.h"
#include "support/refusal.h"
#include "support/scratch_files.h"
#include "weather_file.h"

#include <algorithm>

namespace bora::case_test
{
namespace
{
using namespace internal;
using FileInput = output_test::ScratchFiles;

double true_height(const Place &place, std::size_t time = 0, std::size_t level = 1)
{
  const Vector3 p = place.up();
  return 1500 + 4000 * static_cast<double>(level) + 10 * static_cast<double>(time) + 100 * p.x +
         150 * p.y * p.z - 80 * p.z;
}

/// A rotation that crosses the poles.
Vector3 true_wind(const Place &place, std::size_t time = 0, std::size_t level = 1)
{
  return cross(Vector3{20 + static_cast<double>(time), 5, 10 * static_cast<double>(level)}, place.up());
}

/// Height, eastward and northward wind. A @p unit is that many metres.
WeatherFile weather(const std::string &units = "m", double unit = 1)
{
  WeatherFile file;
  file.fields = {
      {"z", units, [unit](const Place &p, auto t, auto l) { return true_height(p, t, l) / unit; }},
      {"u", "m s**-1", [](const Place &p, auto t, auto l) { return dot(true_wind(p, t, l), p.east()); }},
      {"v", "m/s", [](const Place &p, auto t, auto l) { return dot(true_wind(p, t, l), p.north()); }}};
  return file;
}

CaseUnderTest analysis(const std::string &file, Settings settings = {})
{
  settings.insert(settings.begin(), {{"File", file}, {"Orography file", ""}});
  for (auto &setting : settings)
    setting.first.insert(0, "Analysis/");
  return CaseUnderTest("analysis", settings);
}

/// The same weather in a random layout, on a random grid of about 10°.
WeatherFile random_weather(std::mt19937 &random)
{
  const auto pick = [&](const auto &...choices) {
    return std::array{choices...}[random() % sizeof...(choices)];
  };
  using Unit = std::pair<const char *, double>;
  const auto [units, unit] = pick(Unit{"m", 1}, Unit{"gpm", 1}, Unit{"dam", 10},
                                  Unit{"m**2 s**-2", 1 / 9.80665}, Unit{"m2/s2", 1 / 9.80665});
  WeatherFile file = weather(units, unit);
  using Names = std::array<const char *, 7>;
  const Names names = pick(Names{"z", "u", "v", "valid_time", "pressure_level", "latitude", "longitude"},
                           Names{"HGT", "UGRD", "VGRD", "time", "isobaric", "lat_0", "lon_0"},
                           Names{"hgt", "uwnd", "vwnd", "time", "level", "lat", "lon"},
                           Names{"zg", "ua", "va", "time", "plev", "lat", "lon"});
  for (std::size_t i = 0; i < 3; ++i)
    file.fields[i].name = names[i];
  using Axis = WeatherFile::Axis;
  file.time = pick(Axis{names[3], "hours since 1900-01-01 00:00:0.0", evenly(1025616, 12, 3)},
                   Axis{names[3], "days since 2016-12-31T12:00:00Z", evenly(0.5, 0.5, 3)});
  file.level = pick(Axis{names[4], "millibars", {850, 500}}, Axis{names[4], "Pa", {85000, 50000}});

  file.latitude = {names[5], "degrees_north", pick(evenly(-90, 10, 19), evenly(-85, 10, 18))};
  if (random() % 2 == 0)
    for (double &latitude : file.latitude.values)
      latitude += 8 * std::sin(2 * latitude * radians_per_degree);
  const int n = pick(36, 37, 40);
  file.longitude = {names[6], "degrees_east", evenly(pick(0., -180., 20.5), 360. / n, n + pick(0, 1))};
  for (Axis *axis : {&file.latitude, &file.longitude})
    if (random() % 2 == 0)
      std::reverse(axis->values.begin(), axis->values.end());

  std::shuffle(file.order.begin(), file.order.end(), random);
  file.format = pick(0, NC_64BIT_OFFSET, NC_64BIT_DATA, NC_NETCDF4);
  file.type = pick(NC_DOUBLE, NC_FLOAT, NC_SHORT);
  file.has_records = pick(false, true);
  return file;
}

TEST_F(FileInput, EveryLayoutGivesTheSameState)
{
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const WeatherFile file = random_weather(random);
    const std::size_t time = random() % 3;
    const std::string date = std::array{"2017-01-01 00:00", "2017-01-01 12:00", "2017-01-02 00:00"}[time];
    Settings settings{seed % 2 == 0 ? Settings::value_type{"Date", date}
                                    : Settings::value_type{"Time index", text(time)}};
    if (seed % 3 > 0)
      settings.emplace_back("Wind file", random_weather(random).write(scratch / "u.nc"));
    if (seed % 3 > 1)
      settings.emplace_back("Northward wind file", random_weather(random).write(scratch / "v.nc"));

    const CaseUnderTest test = analysis(file.write(scratch / "z.nc"), settings);
    EXPECT_EQ(test.instance->start_date(), date + ":00");
    for (const Place &place : scattered_places(50)) {
      const ShallowWaterValues state = test.sphere().state(place, 0);
      ASSERT_NEAR(state.surface_height, true_height(place, time), file.type == NC_SHORT ? 0.08 : 0.02);
      ASSERT_LT(norm(velocity(place, state.wind) - true_wind(place, time)), 3e-3);
    }
  }
}

TEST_F(FileInput, TruncatedFilesAreRefused)
{
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const std::string path = random_weather(random).write(scratch / "cut.nc");
    const std::uintmax_t size = std::filesystem::file_size(path);
    for (const std::uintmax_t rest : {size - 1, random() % size, random() % 200}) {
      std::filesystem::resize_file(path, std::min(rest, std::filesystem::file_size(path)));
      expect_refusal([&] { analysis(path); }, {"cut.nc", "truncated"});
    }
  }
}

TEST_F(FileInput, BadFilesAreRefusedWithVariableAndCause)
{
  const auto expect_cause = [&](const std::string &cause, const std::function<void(WeatherFile &)> &spoil) {
    WeatherFile file = weather();
    spoil(file);
    expect_refusal([&] { analysis(file.write(scratch / "bad.nc")); }, {"bad.nc", cause});
  };
  const auto with_hole = [](double value) {
    return [value](const Place &p, auto, auto) { return p.longitude == 0 && p.latitude == 0 ? value : 5.; };
  };
  expect_cause("'z': 1 of its 684 values are missing, the first at longitude 0, latitude 0",
               [&](auto &f) { f.fields[0].value = with_hole(NAN); });
  expect_cause("'v': 1 of its 684 values are missing",
               [&](auto &f) { f.fields[2].value = with_hole(NC_FILL_DOUBLE); });
  expect_cause("'u': -999 m/s is no wind", [&](auto &f) { f.fields[1].value = with_hole(-999); });
  expect_cause("'z': the height of -999 m", [&](auto &f) { f.fields[0].value = with_hole(-999); });
  expect_cause("'z': its 20 longitudes", [](auto &f) { f.longitude.values = evenly(-50, 5, 20); });
  expect_cause("'z': its 10 latitudes", [](auto &f) { f.latitude.values = evenly(0, 10, 10); });
  expect_cause("latitude -80 is repeated", [](auto &f) { f.latitude.values[2] = -80; });
  expect_cause("not on a longitude-latitude grid", [](auto &f) { f.longitude.units = "km"; });
  expect_cause("Set Case/Analysis/Height units", [](auto &f) { f.fields[0].units = "s/m"; });
  expect_cause("'u': it has no units", [](auto &f) { f.fields[1].units = ""; });
  expect_cause("no level at 500 hPa. Choose one of 850, 300", [](auto &f) { f.level.values[1] = 300; });
  expect_cause("'case' of length 2", [](auto &f) { f.level = {"case", "", {0, 1}}; });
  expect_cause("2 members", [](auto &f) { f.level = {"member", "", {0, 1}}; });
  expect_cause("Its fields are: phi, u, v", [](auto &f) { f.fields[0].name = "phi"; });
  expect_cause("no northward wind", [](auto &f) { f.fields.pop_back(); });

  const std::string good = weather().write(scratch / "good.nc");
  expect_refusal([&] { analysis(good, {{"Time index", "3"}}); }, {"3 time(s)"});
  expect_refusal([&] { analysis(good, {{"Date", "2017-01-01 1"}}); }, {"no record", "2017-01-01 12:00:00"});
  expect_refusal([&] { analysis(good, {{"Date", "01/02/2017"}}); }, {"form of a date"});
  expect_refusal([&] { analysis(good, {{"Orography file", good}}); }, {"no orography"});
  expect_refusal([&] { analysis(scratch / "absent.nc"); }, {"absent.nc", "No such file"});
  expect_refusal([&] { analysis("/dev/null"); }, {"not a regular file"});
  expect_refusal([&] { analysis(put("state.grb", "GRIB")); }, {"state.grb", "truncated"});

  WeatherFile other = weather();
  other.level.values = {300};
  expect_refusal([&] { analysis(good, {{"Wind file", other.write(scratch / "wind.nc")}}); }, {"same level"});
  other.time.units = "hours since 2018-01-01";
  expect_refusal(
      [&] {
        analysis(good, {{"Wind file", other.write(scratch / "wind.nc")}});
      },
      {"no record for '2017-01-01"});
}

TEST_F(FileInput, StatedUnitsStandForTheFiles)
{
  const CaseUnderTest test = analysis(weather("", 10).write(scratch / "z.nc"), {{"Height units", "dam"}});
  EXPECT_NEAR(test.sphere().state({1, 1}, 0).surface_height, true_height({1, 1}), 0.02);
}

TEST_F(FileInput, PolarRowsThatAreNotOneVectorAreRebuilt)
{
  for (const double at_pole : {7., 0., double{NAN}}) {
    WeatherFile file = weather();
    for (const std::size_t f : {1, 2})
      file.fields[f].value = [at_pole, value = file.fields[f].value](const Place &p, auto t, auto l) {
        return std::abs(p.latitude) > 1.57 ? at_pole : value(p, t, l);
      };
    const CaseUnderTest test = analysis(file.write(scratch / "z.nc"));
    for (const Place &place : scattered_places(50))
      EXPECT_LT(norm(velocity(place, test.sphere().state(place, 0).wind) - true_wind(place)), 0.01);
  }
  EXPECT_EQ(analysis(weather().write(scratch / "z.nc")).log.find("rebuilt"), std::string::npos);
}

TEST_F(FileInput, TimesThatAreNoDatesDrawAWarning)
{
  WeatherFile file = weather();
  file.time.units = "sols since landing";
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "is made up", analysis(file.write(scratch / "z.nc")).log);
}

TEST_F(FileInput, AHugeFieldIsRefusedUnread)
{
  WeatherFile huge;
  huge.format = NC_NETCDF4;
  huge.latitude.values = evenly(-90, 0.01, 18001);
  huge.longitude.values = evenly(0, 0.01, 36000);
  const std::string path = huge.write(scratch / "huge.nc");
  int file = 0;
  int variable = 0;
  const std::array<int, 2> dimensions{2, 3};
  WeatherFile::check(nc_open(path.c_str(), NC_WRITE, &file));
  WeatherFile::check(nc_def_var(file, "q", NC_FLOAT, 2, dimensions.data(), &variable));
  WeatherFile::check(nc_close(file));
  expect_refusal([&] { read_global_field({path, "q"}); }, {"'q'", "above the limit"});
}

TEST_F(FileInput, BalancedWindIsGeostrophicAwayFromTheEquator)
{
  const CaseUnderTest polar("mcdonald-bates");
  WeatherFile file;
  file.latitude.values = evenly(-90, 5, 37);
  file.longitude.values = evenly(0, 5, 72);
  file.fields = {
      {"gh", "gpm", [&](const Place &p, auto, auto) { return polar.sphere().state(p, 0).surface_height; }}};
  const CaseUnderTest test =
      analysis(file.write(scratch / "z.nc"), {{"Balance smoothing", "0"}, {"Balance latitude", "30"}});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "geostrophic", test.log);
  for (const Place &place : scattered_places(100)) {
    const double taper = 1 / (1 + 0.25 / std::pow(std::sin(place.latitude), 2));
    EXPECT_LT(norm(velocity(place, test.sphere().state(place, 0).wind) -
                   taper * velocity(place, polar.sphere().state(place, 0).wind)),
              0.02);
  }
}

/// Writes the variable q at 0 s and 600 s, as a run does.
void write_run(const std::string &path, const OutputGrid &grid,
               const std::function<double(double, double)> &value)
{
  FieldLayout layout;
  layout.grid = grid;
  layout.variables = {{"q", "1", "a tracer"}};
  FieldFile file(path, layout);
  for (const double time : {0., 600.}) {
    std::vector<double> values;
    for (unsigned row = 0; row < grid.rows.size; ++row)
      for (unsigned column = 0; column < grid.columns.size; ++column)
        values.push_back(time + value(grid.columns.centre(column), grid.rows.centre(row)));
    file.write("q", 0, values);
    file.commit(time);
  }
}

TEST_F(FileInput, ReadsARunOnTheSphereToFourthOrder)
{
  FieldRequest request{scratch / "fields.nc", "q"};
  request.seconds = 600;
  const auto error = [&](unsigned rows) {
    write_run(request.file, OutputGrid::sphere(2 * rows, rows), [](double longitude, double latitude) {
      return true_height({longitude * radians_per_degree, latitude * radians_per_degree});
    });
    const GlobalSpline spline(read_global_field(request));
    double largest = 0;
    for (const Place &place : scattered_places(500))
      largest = std::max(largest, std::abs(spline(place) - 600 - true_height(place)));
    return largest;
  };
  EXPECT_GT(std::log2(error(15) / error(30)), 3.8);
  request.seconds = 300;
  expect_refusal([&] { read_global_field(request); }, {"no record at 300 s", "0, 600"});
  request.seconds = 600;
  expect_refusal([&] { read_slice_field(request); }, {"not on a vertical slice"});
}

TEST_F(FileInput, ReadsARunOnASliceAboveTheGround)
{
  const FieldRequest request{scratch / "fields.nc", "q"};
  const OutputGrid grid = OutputGrid::slice({30, 0, 3000}, {20, 0, 1000});
  const auto wave = [](double x, double z) { return std::sin(pi * x / 3000) * std::sin(pi * z / 1000); };
  write_run(request.file, grid, wave);
  const SliceSpline spline(read_slice_field(request));
  for (const double x : {0., 777., 3000.})
    for (const double z : {0., 333., 1000.})
      EXPECT_NEAR(spline(x, z), wave(x, z), 2e-3);
  EXPECT_NEAR(spline(1234, 456), wave(1234, 456), 1e-5);

  write_run(request.file, grid, [](double x, double z) { return z < x / 10 ? NAN : x; });
  EXPECT_NEAR(SliceSpline(read_slice_field(request))(2000, 200), 2000, 1e-9);
  write_run(request.file, grid, [](double x, double z) { return z == 525 ? NAN : x; });
  expect_refusal([&] { read_slice_field(request); }, {"z = 525 m is missing"});
}

TEST(GlobalField, SmoothingDampsHarmonicsAsDiffusionDoes)
{
  constexpr double angle = 0.15;
  const auto harmonic = [](const Place &p) { return p.up().x * p.up().z; }; // Of degree 2.
  // The sums err at second order near a pole. The finer grid takes the path of box means.
  for (const std::size_t rows : {60, 125}) {
    const GlobalSpline spline(
        smoothed(sample_globally(rows, [&](const Place &p) { return 1 + harmonic(p); }), angle));
    for (const Place &place : scattered_places(50))
      EXPECT_NEAR(spline(place), 1 + std::exp(-3 * angle * angle) * harmonic(place), 1e-3);
  }
}

TEST(Analysis, DefaultsToTheShippedWeatherOverRealOrography)
{
  const CaseUnderTest test("analysis");
  EXPECT_EQ(test.instance->start_date(), "2011-01-15 12:00:00");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "from 4893.2 to 5901.73 m (converted from m2 s-2)", test.log);
  const Place tibet{87 * radians_per_degree, 33 * radians_per_degree};
  EXPECT_NEAR(test.sphere().orography(tibet), 0.25 * 5000, 60);
  EXPECT_NEAR(test.sphere().orography({220 * radians_per_degree, 0}), 0, 1e-3);
  for (const double pole : {-pi / 2, pi / 2}) {
    const auto wind = [&](const Place &place) { return velocity(place, test.sphere().state(place, 0).wind); };
    EXPECT_LT(norm(wind({0.3, pole}) - wind({2.5, pole})), 1e-9);
  }

  const CaseUnderTest lake("analysis", {{"Analysis/Lake at rest", "true"}});
  EXPECT_EQ(lake.sphere().orography(tibet), test.sphere().orography(tibet));
  EXPECT_NEAR(lake.sphere().state(tibet, 0).surface_height, lake.sphere().state({1, -1}, 0).surface_height,
              1e-11);
  EXPECT_EQ(lake.sphere().state(tibet, 0).wind.u, 0);
  expect_refusal(
      [] {
        const CaseUnderTest dry("analysis", {{"Analysis/Orography scale", "2"}});
      },
      {"not above the ground"});
}

TEST(Analysis, ReadsEra5)
{
  const char *folder = std::getenv("BORA_ERA5_DIR");
  if (folder == nullptr)
    GTEST_SKIP() << "BORA_ERA5_DIR does not name a folder with the ERA5 samples (doc/architecture.md).";
  const CaseUnderTest levels = analysis(text(folder, "/era5_tl31_19590102T00.nc"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "at 500 hPa, 1959-01-02 00:00:00, from 4850.85 to 5905.09 m",
                      levels.log);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "v_component_of_wind", levels.log);
  const CaseUnderTest heights = analysis(text(folder, "/era5_z500_20170101_36h.nc"), {{"Time index", "2"}});
  EXPECT_EQ(heights.instance->start_date(), "2017-01-02 00:00:00");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "geostrophic", heights.log);
}
} // namespace
} // namespace bora::case_test
