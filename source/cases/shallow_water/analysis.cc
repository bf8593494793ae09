#include <bora/base/errors.h>
#include <bora/cases/case.h>

#include "cases/support/balanced_wind.h"
#include "cases/support/default_settings.h"
#include "cases/support/solid_body_flow.h"
#include "input/field_input.h"
#include "regridding/global_spline.h"
#include "regridding/polar_wind.h"

#include <algorithm>
#include <map>

namespace bora::internal
{
namespace
{
using InputField = FileField<GlobalField>;

/// A state of the real atmosphere from NetCDF or GRIB: the height of a pressure level is the free surface.
class Analysis : public Case, public ShallowWaterProblem, public StartFromFile
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    constexpr Range distances{0, 5e6};
    constexpr const char *units_description =
        "These units replace the file's, if it gives none or wrong ones.";
    const ParameterSection section = cases.subsection("Analysis");
    section.add_path("File", height_request.file,
                     "This NetCDF or GRIB file holds the height or geopotential of a pressure level. The "
                     "case brings the GFS state in data/.");
    section.add("Height variable", height_request.variable,
                "The height has this name in the file. If it is empty, the usual names are tried.");
    section.add("Height units", height_request.units, units_description);
    section.add("Level", level, positive, "If the file has several levels, this one is read, in hPa.");
    section.add("Time index", height_request.time_index, not_negative,
                "This chooses one of the file's times, counting from 0.");
    section.add("Date", date,
                "A date such as 2017-01-01 12:00 (UTC) chooses the time, in place of Time index.");
    declare_member(section, "Case/Analysis", height_request);
    section.add_choice("Wind", wind_source, {"automatic", "file", "balanced"},
                       "The wind is read from the file, or balanced with the height. With automatic, it is "
                       "read if there is one.");
    section.add_path("Wind file", wind_file, "This file holds the wind. If it is empty, File does.");
    section.add_path("Northward wind file", northward_file,
                     "This file holds the northward wind. If it is empty, Wind file does.");
    section.add("Eastward wind variable", eastward_variable,
                "The variable has this name in the file. If it is empty, the usual names are tried.");
    section.add("Northward wind variable", northward_variable,
                "The variable has this name in the file. If it is empty, the usual names are tried.");
    section.add("Wind units", wind_units, units_description);
    section.add(
        "Balance smoothing", balance_smoothing, distances,
        "For the balanced wind, the height is smoothed by a Gaussian of this standard deviation, in m.");
    section.add("Balance latitude", balance_latitude, Range{1, 90},
                "The balanced wind is half the geostrophic one at this many degrees from the equator.");
    section.add_path("Orography file", ground_request.file,
                     "This file holds the height of the ground. The case brings the ETOPO relief in data/. "
                     "Without a file the ground is flat.");
    section.add("Orography variable", ground_request.variable,
                "The variable has this name in the file. If it is empty, the usual names are tried.");
    section.add("Orography units", ground_request.units, units_description);
    section.add("Orography smoothing", ground_smoothing, distances,
                "The orography is smoothed by a Gaussian of this standard deviation, in m.");
    section.add("Orography scale", ground_scale, not_negative,
                "The orography's height is multiplied by this factor.");
    section.add("Lake at rest", is_lake,
                "If true, the run starts without wind from a flat surface at the file's greatest height, "
                "which is a steady state.");
  }

  Settings defaults() const override
  {
    return sphere_defaults(16, "900 s", "5 days", "6 h",
                           {{"Case/Analysis/File", "data/gfs_500hpa_20110115T12.nc"},
                            {"Case/Analysis/Orography file", "data/etopo60.cdf"},
                            // Together these halve the run time, and change a day's forecast by about 2 cm.
                            {"Transport/Method", "fastest"},
                            {"Solver/Tolerance", "1e-6"}});
  }

  void initialize(const CaseContext &context) override
  {
    planet = context.planet;
    files.clear();
    log = context.log ? context.log : [](const std::string &) {};
    InputField height = read_height();
    start = height;
    initial_date = start_date_of(start, Case::start_date(), log);
    if (is_lake) {
      height.values.assign(height.values.size(),
                           *std::max_element(height.values.begin(), height.values.end()));
      wind = [](const Place &) { return Wind(); };
      log(text("The state is a lake at rest, with its surface at ", height.values[0], " m."));
    } else
      prepare_wind(height);
    surface = GlobalSpline(height);
    prepare_ground();
    files.clear();
    require_positive_depth(height);
  }

  std::string start_date() const override { return initial_date; }
  const FieldOrigin &origin() const override { return start; }

  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    return {surface(place), wind(place)};
  }

  bool has_exact_solution() const override { return is_lake; }

  double orography(const Place &place) const override { return ground ? (*ground)(place) : 0; }

private:
  enum class WindSource
  {
    automatic,
    file,
    balanced
  };

  /// Opens each file once, since a GRIB file must be searched from end to end.
  const DataFiles &open(const std::string &name)
  {
    if (files.count(name) == 0)
      files[name] = open_data_files({name});
    return files[name];
  }

  bool has_field(const FieldRequest &request) { return FieldSeries(open(request.file), request).is_named(); }

  InputField read(const FieldRequest &request)
  {
    InputField field = read_global_field(open(request.file), request);
    field.write_to(log);
    return field;
  }

  InputField read_height()
  {
    if (height_request.file.empty())
      throw InputError(
          "Case/Analysis/File is empty. Give a NetCDF or GRIB file with height or geopotential.");
    if (!date.empty() && height_request.time_index != 0)
      throw InputError("Case/Analysis has both Date and Time index. Remove one of them.");
    FieldRequest request = height_request;
    request.date = date_parameter(date, "Case/Analysis/Date");
    request.level = level == usual_level ? 0 : level;
    request.units_parameter = "Case/Analysis/Height units";
    InputField height = read(request);
    if (request.date && !height.date)
      throw InputError(
          text(height.name, ": its times are not dates. Set Case/Analysis/Time index instead of Date."));
    if (request.level > 0 && !height.level && log)
      log(text("Warning: Case/Analysis/Level = ", level, " has no effect, as ", height.name,
               " has a single field and names no level. Remove it, or use a file with that level."));
    return height;
  }

  void prepare_wind(const InputField &height)
  {
    const auto request = [&](const std::string &file, const std::string &variable, Quantity quantity) {
      FieldRequest wanted{file.empty() ? height_request.file : file, variable, quantity,
                          level == usual_level ? 0 : level};
      wanted.units = wind_units;
      wanted.units_parameter = "Case/Analysis/Wind units";
      return height.matching(wanted);
    };
    const FieldRequest eastward = request(wind_file, eastward_variable, Quantity::eastward_wind);
    const FieldRequest northward = request(northward_file.empty() ? wind_file : northward_file,
                                           northward_variable, Quantity::northward_wind);
    const bool is_named = !(wind_file + northward_file + eastward_variable + northward_variable).empty();

    if (wind_source == WindSource::file ||
        (wind_source == WindSource::automatic && (is_named || has_field(eastward) || has_field(northward)))) {
      InputField u = read_wind(eastward, height);
      InputField v = read_wind(northward, height);
      if (drop_inconsistent_poles(u, v))
        log(polar_wind_notice);
      wind = [velocity = GlobalWind(u, v)](const Place &place) { return wind_at(place, velocity(place)); };
      return;
    }
    log(text(wind_source == WindSource::automatic ? "The file has no wind under a usual name. " : "",
             "The wind is geostrophic, from the height smoothed over ", balance_smoothing / 1000,
             " km, and fades within ", balance_latitude, " degrees of the equator."));
    wind = BalancedWind(smoothed(height, balance_smoothing / planet.radius),
                        balance_latitude * radians_per_degree, planet);
  }

  InputField read_wind(const FieldRequest &request, const InputField &height)
  {
    if (const FieldSeries series(open(request.file), request); series.is_named() && !series.exists())
      try {
        series.require();
      } catch (const InputError &error) {
        throw InputError(text(error.what(), " Or set Case/Analysis/Wind to balanced."));
      }
    InputField component = read_global_field(open(request.file), request);
    if (component.level && height.level && !is_same_level(*component.level, *height.level))
      throw InputError(text(component.name, ": it is at ", *component.level, " hPa, but the height is at ",
                            *height.level, " hPa. Use files for the same level."));
    constexpr double above_any_wind = 500; // m/s
    for (std::size_t i = 0; i < component.values.size(); ++i)
      if (std::abs(component.values[i]) > above_any_wind)
        throw InputError(text(component.name, ": ", component.values[i], " m/s is no wind (at ",
                              position_text(component.place(i)),
                              "). Correct its units, or fill its missing values."));
    component.write_to(log);
    return component;
  }

  void prepare_ground()
  {
    ground.reset();
    if (ground_request.file.empty() || ground_scale == 0)
      return;
    FieldRequest request = start.matching(ground_request);
    request.other_dates = FieldRequest::OtherDates::accepted;
    request.units_parameter = "Case/Analysis/Orography units";
    InputField relief = read(request);
    for (double &value : relief.values)
      value = ground_scale * std::max(value, 0.);
    const GlobalField smooth = smoothed(std::move(relief), ground_smoothing / planet.radius);
    log(text("The orography is cut off at sea level, smoothed over ", ground_smoothing / 1000,
             " km and scaled by ", ground_scale, "; it reaches ",
             *std::max_element(smooth.values.begin(), smooth.values.end()), " m."));
    ground.emplace(smooth);
  }

  /// At the file's points, where the message can name the cause. The model checks at its own.
  void require_positive_depth(const InputField &height) const
  {
    for (std::size_t i = 0; i < height.values.size(); ++i) {
      const Place place = height.place(i);
      if (height.values[i] <= std::max(orography(place), 0.))
        throw InputError(
            text(height.name, ": the height of ", height.values[i], " m at ", position_text(place),
                 " is not above the ground (", orography(place),
                 " m). Choose a higher level, lower Case/Analysis/Orography scale, or fill missing values."));
    }
  }

  FieldRequest height_request{"", "", Quantity::height};
  FieldRequest ground_request{"", "", Quantity::relief};
  double level = usual_level;
  std::string date;
  WindSource wind_source = WindSource::automatic;
  std::string wind_file;
  std::string northward_file;
  std::string eastward_variable;
  std::string northward_variable;
  std::string wind_units;
  double balance_smoothing = 3e5;
  double balance_latitude = 10;
  double ground_smoothing = 2e5;
  double ground_scale = 0.25;
  bool is_lake = false;

  std::function<void(const std::string &)> log;
  std::map<std::string, DataFiles> files;
  FieldOrigin start;
  std::string initial_date;
  GlobalSpline surface;
  std::function<Wind(const Place &)> wind;
  std::optional<GlobalSpline> ground;
  Planet planet;
};

const RegisterCase<Analysis> registration("analysis", "A forecast from real weather in NetCDF or GRIB files");
} // namespace
} // namespace bora::internal
