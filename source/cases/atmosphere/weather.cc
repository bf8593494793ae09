#include "analyses/earth_surface.h"
#include "analyses/unused_files.h"
#include "analyses/weather_state.h"
#include "cases/support/conditional_parameters.h"
#include "cases/support/default_settings.h"
#include "driving/regional_case.h"
#include "driving/weather_series.h"
#include "geometry/mesh.h"
#include "parameters/parameter_values.h"

namespace bora::internal
{
namespace
{
/// A forecast in three dimensions from a real state on pressure levels, on the globe or in a region.
class Weather : public Case,
                public AtmosphereProblem,
                public StartFromFile,
                public ConditionalParameters,
                public RegionalCase
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    parameters.declare(cases.subsection("Weather"));
  }

  Settings defaults() const override
  {
    return sphere_defaults(8, "3600 s", "5 days", "6 h",
                           {{"Case/Weather/File", "data/gfs_20110115T12.nc"},
                            {"Discretization/Precision", "single"},
                            {"Solver/Tolerance", "1e-2"},
                            {"Vertical/Layers", "5"},
                            {"Vertical/Degree", "3"},
                            {"Vertical/Lid", "30000"},
                            {"Vertical/Stretching", "4"},
                            {"Physics/Schemes", "friction, convective-adjustment"},
                            {"Output/Grid", "240, 120"},
                            {"Output/Single precision", "true"},
                            {"Output/VTU", "false"}});
  }

  Settings defaults_in_region(double spacing) const override
  {
    // The longest step within 60 s for each km that divides an hour.
    double step = 1e-3;
    for (const double seconds :
         {0.01, 0.1, 0.2, 0.5,  1.,   2.,   3.,   5.,   6.,   10.,  12.,  15.,  20.,  30.,   40.,   45.,
          60.,  75., 90., 120., 150., 180., 240., 300., 360., 450., 600., 720., 900., 1200., 1800., 3600.})
      step = seconds <= 0.0601 * spacing ? seconds : step;
    return {{"Time/Step", spell_duration(step)},
            // On such steep ground, a gale's trajectories need the wind of the stage's end.
            {"Time/Outer iterations", spacing < 700 ? "1" : "0"},
            {"Time/End", "1 day"},
            {"Output/Interval", spacing < 2e4 ? "1 h" : "3 h"},
            {"Vertical/Layers", "8"},
            {"Vertical/Lid", "20000"},
            {"Vertical/Stretching", "3"}};
  }

  std::string reason_to_ignore(const std::string &path, const Parameters &all) const override
  {
    const auto is_among = [&](std::initializer_list<const char *> names) {
      return std::any_of(names.begin(), names.end(),
                         [&](const char *name) { return path.rfind(text("Case/Weather/", name), 0) == 0; });
    };
    if (is_among({"Steepest slope", "Land cover", "Water classes"}) && all.value("Mesh/Type") != "region")
      return "the mesh is not a region";
    if (is_among({"Land cover variable", "Water classes"}) && parameters.land_cover.file.empty())
      return "Case/Weather/Land cover file is empty";
    if (is_among({"File", "Time index", "Date", "Member", "Saturation", "Humidity", "Height", "Temperature",
                  "Eastward", "Northward", "Wind"}) &&
        !all.value("Boundary/Parent").empty())
      return "Boundary/Parent gives the air";
    return is_among({"Humidity ", "Saturation"}) &&
                   parameters.humidity_kind == WeatherParameters::Humidity::none
               ? "Case/Weather/Humidity is none"
               : "";
  }

  bool keeps_only_a_part() const override { return true; }

  void expect(const Mesh &mesh) override
  {
    const auto include = [](Range &range, double value) {
      range = {std::min(range.lowest, value), std::max(range.highest, value)};
    };
    Range sines{1, -1};
    expected_part = {{{1, 0}, {1, 0}}};
    for (const Mesh::Cell &cell : mesh.cells()) {
      const Box box = cell.chart.point_box();
      include(sines, std::max(box.lower.z, -1.));
      include(sines, std::min(box.upper.z, 1.));
      for (const double corner : {-1., 1.})
        for (int d = 0; d < 2 && mesh.domain().part_of_sphere(); ++d)
          include(expected_part[d], mesh.domain().shares(cell.chart.point({corner, corner}))[d]);
    }
    expected = {std::asin(sines.lowest), std::asin(sines.highest)};
  }

  void confine(const Setting &given) override { setting = given; }
  std::shared_ptr<const RecordedDriver> own_driver() const override { return driver; }

  void initialize(const CaseContext &given) override
  {
    const auto silence = [](const std::string &) {};
    context = given;
    if (!context.log)
      context.log = silence;
    if (setting && setting->has_parent) {
      follow_parent();
      return;
    }
    if (parameters.files.empty())
      throw InputError(
          "Case/Weather/File is empty. Give NetCDF or GRIB files with a state on pressure levels.");
    if (setting) {
      follow_files();
      return;
    }
    const DataFiles files = open_data_files(parameters.files);
    survey.emplace(parameters, files, context);
    start = survey->sources[0].origin;
    date = start_date_of(start, Case::start_date(), context.log);
    std::vector<std::string> unused;
    for (const auto &file : files)
      if (file->is_named && !has_weather(file, parameters))
        unused.push_back(file->name);
    warn_of_unused(unused, context.log);
    ground.emplace(parameters, files, start, context);
    atmosphere.emplace(*survey, &*ground, context, expected);
    ground->forget_detail();
    surface.emplace(parameters.files, start, std::nullopt, context);
    context.log = silence;
    column_place.reset();
  }

  std::string start_date() const override { return date; }
  const FieldOrigin &origin() const override { return start; }
  bool fits_box() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    return driver ? driver->air(location, z, 0) : air_values(column(location.place).at(z), context.is_moist);
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double /*time*/) const override
  {
    if (name != "vapour" || !atmosphere || !atmosphere->has_humidity())
      return {};
    return column(location.place).at(z).vapour;
  }

  double orography(const Location &location) const override
  {
    return setting ? region_ground->height(location.place) : ground->height(location.place);
  }

  double land_fraction(const Location &location) const override
  {
    return setting ? region_ground->land_fraction(location.place) : ground->land_fraction(location.place);
  }

  /// That of the air at the ground. The sea is about a kelvin warmer than the air above it.
  std::optional<double> surface_temperature(const Location &location) const override
  {
    if (!driver)
      return column(location.place).at(orography(location)).temperature + 1 - land_fraction(location);
    const AirValues air = driver->air(location, orography(location), 0);
    return air.theta * air.exner + 1 - land_fraction(location);
  }

  std::optional<double> first_value(const std::string &name, const Location &location,
                                    double height) const override
  {
    if (!surface || (name == "land_share" && !parameters.land_cover.file.empty()))
      return {};
    if (name == "snow_water")
      return surface->snow(location.place, orography(location), surface_temperature(location).value());
    return surface->first_value(name, location, height, orography(location));
  }

private:
  void follow_files()
  {
    const auto series = std::make_shared<WeatherSeries>(parameters, setting->region, expected_part,
                                                        setting->duration, context);
    driver = series;
    start = series->origin();
    date = series->start_date();
    region_ground.emplace(parameters, setting->region, series->ground_maps(), context);
    if (series->is_on_earth())
      surface.emplace(parameters.files, start, setting->region, context);
  }

  void follow_parent()
  {
    driver = setting->parent;
    date = driver ? driver->start_date() : Case::start_date();
    start.date = parse_date(date);
    RegionGround::OfDriver of_parent;
    if (driver && !driver->is_on_earth()) {
      of_parent.is_on_earth = false;
      of_parent.height = [this](const Place &place) {
        const auto [x, y] = setting->region.shares(place.up());
        return driver
            ->ground({Place::toward(setting->region.point({std::clamp(x, 0., 1.), std::clamp(y, 0., 1.)}))})
            .value();
      };
    }
    region_ground.emplace(parameters, setting->region, of_parent, context);
    if (of_parent.is_on_earth)
      surface.emplace(std::vector<std::string>(), start, setting->region, context);
  }

  /// Keeps the last one, since Bora asks for one column after another.
  const Sounding &column(const Place &place) const
  {
    if (!column_place || column_place->longitude != place.longitude ||
        column_place->latitude != place.latitude) {
      reach(place.latitude);
      last_column = atmosphere->sounding(place);
      column_place = place;
    }
    return last_column;
  }

  /// Reads the files again for a wider band, if cells have come from other ranks.
  void reach(double latitude) const
  {
    constexpr double spare = 10 * radians_per_degree;
    const Range band = atmosphere->band();
    if (latitude < band.lowest || latitude > band.highest)
      atmosphere.emplace(
          *survey, nullptr, context,
          Range{std::min(band.lowest, latitude - spare), std::max(band.highest, latitude + spare)});
  }

  WeatherParameters parameters;
  CaseContext context;
  std::optional<WeatherSurvey> survey;
  Range expected = WeatherState::everywhere;
  FieldOrigin start;
  std::string date;
  std::optional<WeatherGround> ground;
  std::optional<EarthSurface> surface;
  mutable std::optional<WeatherState> atmosphere;
  mutable std::optional<Place> column_place;
  mutable Sounding last_column;

  // In a region.
  std::optional<Setting> setting;
  RegionPart expected_part{{{0, 1}, {0, 1}}};
  std::shared_ptr<const RecordedDriver> driver;
  std::optional<RegionGround> region_ground;
};

const RegisterCase<Weather> registration("weather",
                                         "A forecast in three dimensions from NetCDF or GRIB files");
} // namespace
} // namespace bora::internal
