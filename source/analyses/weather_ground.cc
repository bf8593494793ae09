#include "analyses/weather_ground.h"

#include <bora/base/installation.h>

#include "regridding/level_fields.h"

namespace bora::internal
{
namespace
{
using Log = std::function<void(const std::string &)>;

GlobalField read(const DataFiles &files, const FieldRequest &request, const Range &plausible, const Log &log,
                 const std::function<double(const Place &)> &fill = {})
{
  FileField<GlobalField> field = read_global_field(files, request, fill);
  for (std::size_t i = 0; i < field.values.size(); ++i)
    if (field.values[i] < plausible.lowest || field.values[i] > plausible.highest)
      throw InputError(text(field.name, ": ", field.values[i], " ", field.units, " at ",
                            position_text(field.place(i)), " is no ",
                            convention(request.quantity).description,
                            ". Correct its units, or fill its missing values."));
  field.write_to(log);
  return std::move(field);
}

/// A field that the run can do without.
std::optional<GlobalField> read_if_usable(const DataFiles &files, const FieldRequest &request,
                                          const Range &plausible, const Log &log)
{
  try {
    if (FieldSeries(files, request).exists())
      return read(files, request, plausible, log);
  } catch (const InputError &error) {
    log(text("Warning: The run goes without the ", convention(request.quantity).description, " of ",
             error.what()));
  }
  return {};
}

/// Whether a value of @p field within about an @p angle of @p place, or next to that, passes the @p test.
template <typename Test>
bool any_near(const GlobalField &field, const Place &place, double angle, const Test &test)
{
  const std::vector<double> &latitudes = field.latitudes;
  const auto n = static_cast<long>(field.n_longitudes);
  const double reach = angle + 1.01 * pi / static_cast<double>(latitudes.size() - 1);
  const long centre = std::lround((place.longitude - field.first_longitude) / field.longitude_spacing());
  const long half_width =
      std::lround(angle / std::max(std::cos(place.latitude), 0.2) / field.longitude_spacing()) + 1;
  for (auto row = std::lower_bound(latitudes.begin(), latitudes.end(), place.latitude - reach);
       row != latitudes.end() && *row <= place.latitude + reach; ++row)
    for (long column = centre - half_width; column <= centre + half_width; ++column)
      if (test(field.values[(row - latitudes.begin()) * n + (column % n + n) % n]))
        return true;
  return false;
}

GlobalField above_sea_level(GlobalField relief)
{
  for (double &value : relief.values)
    value = std::max(value, 0.);
  return relief;
}

/// Whether two reliefs have the same continents. A state may come from an idealized world, or from another
/// age.
bool are_alike(const GlobalField &relief, const GlobalField &other)
{
  constexpr double continental_angle = 0.1;
  const GlobalSpline first(smoothed(relief, continental_angle));
  const GlobalSpline second(smoothed(other, continental_angle));
  const auto mean_square = [](const auto &function) {
    return global_mean(sample_globally(36, [&](const Place &place) { return std::pow(function(place), 2); }));
  };
  return mean_square([&](const Place &place) { return first(place) - second(place); }) <
         0.1 * mean_square(second);
}
} // namespace

WeatherGround::WeatherGround(const WeatherParameters &parameters, const DataFiles &files,
                             const FieldOrigin &start, const CaseContext &context)
    : scale(parameters.orography_scale)
{
  const auto request = [&](FieldRequest wanted, FieldRequest::OtherDates other_dates) {
    wanted.other_dates = other_dates;
    return start.matching(wanted);
  };
  constexpr auto any_date = FieldRequest::OtherDates::accepted;
  constexpr Range earthly_heights{-12000, 9000};
  const auto read_shipped = [&](const char *name = "etopo60.cdf") {
    return read(open_data_files({resource_folder() + "/data/" + name}), {"", "", Quantity::relief},
                earthly_heights, context.log);
  };
  const FieldRequest orography = request(parameters.orography, any_date);
  const bool is_chosen = !orography.file.empty() || !orography.variable.empty();
  const bool is_shipped = !is_chosen && !FieldSeries(files, orography).exists();
  GlobalField usual;
  int n_high_gaps = 0;
  // A mask over the water may hide lakes too.
  const auto sea_level = [&](const Place &place) {
    if (usual.values.empty())
      usual = read_shipped();
    if (any_near(usual, place, 0, [](double height) { return height <= 0; }))
      return 0.;
    ++n_high_gaps;
    return value_at(usual, place);
  };
  relief = is_shipped ? read_shipped()
                      : read(orography.file.empty() ? files : open_data_files({orography.file}), orography,
                             earthly_heights, context.log, sea_level);
  if (n_high_gaps > 0)
    context.log(
        text("Warning: The orography lacks ", n_high_gaps, " values inland, which get the shipped relief."));

  surface_pressure =
      read_if_usable(files, request({"", "", Quantity::surface_pressure}, FieldRequest::OtherDates::refused),
                     {250, 1150}, context.log);
  std::optional<GlobalField> mask =
      read_if_usable(files, request({"", "", Quantity::land_fraction}, any_date), {-0.01, 1.01}, context.log);
  if (!mask) {
    mask = is_shipped ? relief : read_shipped();
    for (double &value : mask->values)
      value = value > 0 ? 1 : 0;
    context.log("Land is where the shipped orography is above sea level.");
  }
  land = SmoothedMap(std::move(*mask), 0.5, context);

  relief = above_sea_level(std::move(relief));
  mountains = SmoothedMap(relief, parameters.mountain_smoothing, context);
  context.log(text("The orography is cut off at sea level and ", mountains.description(),
                   "; at the largest cells' size it reaches ", std::round(scale * mountains.greatest()),
                   " m."));
  if (is_chosen || !mountains.lacks_detail())
    return;
  GlobalField detail = above_sea_level(read_shipped("etopo5.nc"));
  if (are_alike(relief, detail)) {
    mountains.add_detail(std::move(detail));
    context.log("Cells that are finer than the orography's grid get that shipped relief.");
  } else
    context.log("The state's orography is unlike that of the Earth, so fine cells get no further detail.");
}

bool WeatherGround::may_cover(const Place &place, double angle, double pressure, double height) const
{
  // Means over time and regridded data lack a value wherever one of their sources did.
  constexpr double pressure_margin = 30; // hPa
  constexpr double height_margin = 300;  // m
  if (surface_pressure)
    return any_near(*surface_pressure, place, angle,
                    [&](double p) { return pressure > p - pressure_margin; });
  return any_near(relief, place, angle, [&](double ground) { return height < ground + height_margin; });
}

void WeatherGround::forget_detail()
{
  relief = {};
  surface_pressure.reset();
}
} // namespace bora::internal
