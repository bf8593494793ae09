#include <bora/physics/water.h>

#include "analyses/weather_state.h"
#include "cases/support/conditional_parameters.h"
#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A forecast in three dimensions from a real state on pressure levels.
class Weather : public Case, public AtmosphereProblem, public StartFromFile, public ConditionalParameters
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

  std::string reason_to_ignore(const std::string &path, const Parameters & /*all*/) const override
  {
    const bool is_unread = parameters.humidity_kind == WeatherParameters::Humidity::none &&
                           path.rfind("Case/Weather/Humidity ", 0) == 0;
    return is_unread ? "Case/Weather/Humidity is none" : "";
  }

  bool keeps_only_a_part() const override { return true; }
  void expect(const Range &latitudes) override { expected = latitudes; }

  void initialize(const CaseContext &given) override
  {
    const auto silence = [](const std::string &) {};
    context = given;
    if (!context.log)
      context.log = silence;
    if (parameters.files.empty())
      throw InputError(
          "Case/Weather/File is empty. Give NetCDF or GRIB files with a state on pressure levels.");
    const DataFiles files = open_data_files(parameters.files);
    survey.emplace(parameters, files, context);
    start = survey->sources[0].origin;
    date = start_date_of(start, Case::start_date(), context.log);
    ground.emplace(parameters, files, start, context);
    atmosphere.emplace(*survey, &*ground, context, expected);
    ground->forget_detail();
    context.log = silence;
    column_place.reset();
  }

  std::string start_date() const override { return date; }
  const FieldOrigin &origin() const override { return start; }
  bool fits_box() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    const SoundingLevel level = column(location.place).at(z);
    const double exner = std::pow(100 * level.pressure / air::surface_pressure, air::gas_constant / air::cp);
    // Dry air has the density of the real air at the virtual temperature.
    const double factor = context.is_moist ? 1 : water::density_factor(level.vapour, 0.);
    return {exner, factor * level.temperature / exner, level.wind};
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double /*time*/) const override
  {
    if (name != "vapour" || !atmosphere->has_humidity())
      return {};
    return column(location.place).at(z).vapour;
  }

  double orography(const Location &location) const override { return ground->height(location.place); }

  double land_fraction(const Location &location) const override
  {
    return ground->land_fraction(location.place);
  }

  /// That of the air at the ground. The sea is about a kelvin warmer than the air above it.
  std::optional<double> surface_temperature(const Location &location) const override
  {
    return column(location.place).at(orography(location)).temperature + 1 - land_fraction(location);
  }

private:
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
  mutable std::optional<WeatherState> atmosphere;
  mutable std::optional<Place> column_place;
  mutable Sounding last_column;
};

const RegisterCase<Weather> registration("weather",
                                         "A forecast in three dimensions from NetCDF or GRIB files");
} // namespace
} // namespace bora::internal
