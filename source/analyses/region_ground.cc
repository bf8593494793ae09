#include "analyses/region_ground.h"

#include <bora/base/installation.h>

#include "parameters/parameter_values.h"
#include "text/spelling.h"

namespace bora::internal
{
namespace
{
DataFiles shipped_relief()
{
  return open_data_files({resource_folder() + "/data/etopo5.nc"});
}

/// A map of the user's @p field, filled from the @p fallback.
RegionMap filled_map(const RegionField &field, const RegionMap::Function &fallback, const char *what,
                     const Region &region, double width, const CaseContext &context)
{
  const RegionMap::Function own = interpolated(field);
  const std::vector<Vector3> points = region.lattice();
  const auto count = [&](const auto &holds) {
    const auto found = std::count_if(points.begin(), points.end(),
                                     [&](const Vector3 &point) { return holds(Place::toward(point)); });
    return static_cast<int>(
        std::ceil(100. * static_cast<double>(found) / static_cast<double>(points.size())));
  };
  const std::string reach =
      text("The region needs ", bounds_text(region), ", and the file reaches ", field.corners, ".");
  if (count([&](const Place &place) { return !field.extent->covers(place); }) > 50)
    throw InputError(text(field.name, ": it covers less than half of the region. ", reach,
                          " Use another file, or change Mesh/Centre, Width or Length."));
  field.write_to(context.log);
  if (const int lacking =
          count([&](const Place &place) { return !field.extent->covers(place) || std::isnan(own(place)); });
      lacking > 0)
    context.log(text("Warning: ", field.name, ": it has no values in ", lacking,
                     " % of the region, which gets a coarser ", what, ". ", reach));
  const auto source = [&](const Place &place) {
    const double value = field.extent->covers(place) || !region.holds(place.up()) ? own(place) : NAN;
    return std::isnan(value) ? fallback(place) : value;
  };
  return {source, field.spacing, region, width, context};
}

RegionField read_land_cover(const WeatherParameters &parameters, const Region &region,
                            const CaseContext &context)
{
  FieldRequest request = parameters.land_cover;
  const DataFiles files = open_data_files({request.file});
  if (request.variable.empty() && files[0]->entries.size() != 1)
    throw InputError(text(request.file, " has the fields ", field_names(files),
                          ". Name one of them in Case/Weather/Land cover variable."));
  if (request.variable.empty())
    request.variable = files[0]->entries[0].name;
  std::vector<int> water;
  try {
    water = parameters.water_classes.empty() ? water : read_whole_numbers(parameters.water_classes);
  } catch (const InputError &error) {
    throw InputError(text("Case/Weather/Water classes: ", error.what()));
  }
  return RegionMap::read(files, request, region, coast_smoothing, context, [&](double value) {
    if (water.empty() ? value < 0 || value > 1.001 : value != std::round(value))
      throw InputError(text(request.file, " has the value ", value, ", which is no ",
                            water.empty() ? "share of land. List its classes of water in"
                                          : "class. For a share of land, empty",
                            " Case/Weather/Water classes."));
    return water.empty() ? value : std::count(water.begin(), water.end(), value) > 0 ? 0. : 1.;
  });
}

RegionMap::Function land_of(const WeatherParameters &parameters, const Region &region,
                            const RegionGround::OfDriver &driver, const CaseContext &context)
{
  RegionMap::Function usual = driver.land_fraction;
  if (!usual) {
    const RegionField mask =
        RegionMap::read(shipped_relief(), {"", "", Quantity::relief}, region, coast_smoothing, context,
                        [](double height) { return height > 0 ? 1 : 0; });
    usual = RegionMap(interpolated(mask), mask.spacing, region, coast_smoothing, context);
  }
  if (!parameters.land_cover.file.empty())
    return filled_map(read_land_cover(parameters, region, context), usual, "land mask", region,
                      coast_smoothing, context);
  if (!driver.land_fraction)
    context.log("Land is where the shipped orography is above sea level.");
  return usual;
}
} // namespace

RegionField read_relief(const DataFiles &files, FieldRequest request, const Region &region, double width,
                        const CaseContext &context)
{
  request.default_units = "m"; // A GeoTIFF seldom names any.
  return RegionMap::read(files, request, region, width, context, [&](double height) {
    if (height < -12000 || height > 9000)
      throw InputError(text(file_names(files), ": ", height,
                            " m is no orography. Correct its units, or mark its missing values."));
    return std::max(height, 0.);
  });
}

RegionField read_shipped_relief(const Region &region, double width, const CaseContext &context)
{
  return read_relief(shipped_relief(), {"", "", Quantity::relief}, region, width, context);
}

RegionMap own_terrain(const FieldRequest &file, const RegionMap::Function &fallback, const Region &region,
                      double width, const CaseContext &context)
{
  return filled_map(read_relief(open_data_files({file.file}), file, region, width, context), fallback,
                    "orography", region, width, context);
}

RegionGround::RegionGround(const WeatherParameters &parameters, const Region &region, const OfDriver &driver,
                           const CaseContext &context)
    : scale(parameters.orography_scale), land(land_of(parameters, region, driver, context))
{
  const double width = parameters.mountain_smoothing;
  const bool has_file = !parameters.orography.file.empty();
  const RegionField shipped = read_shipped_relief(region, width, context);
  const double finest = std::max(shipped.spacing, context.spacings.lowest / context.planet.radius);
  const bool keeps_drivers = driver.height && (!driver.is_on_earth || driver.spacing <= 1.01 * finest ||
                                               (!has_file && !parameters.orography.variable.empty()));
  if (keeps_drivers && !has_file) {
    context.log(driver.is_on_earth
                    ? "The orography is the driver's."
                    : "The driver's orography is unlike the Earth's, so it gets no further detail.");
    terrain = driver.height;
    return;
  }
  const RegionMap::Function usual = keeps_drivers ? driver.height : interpolated(shipped);
  if (!has_file)
    shipped.write_to(context.log);
  RegionMap map = has_file ? own_terrain(parameters.orography, usual, region, width, context)
                           : RegionMap(usual, shipped.spacing, region, width, context);
  const double limit = parameters.steepest_slope / std::max(scale, 1e-9);
  const double steepest = map.limit_slopes(limit);
  context.log(text("The orography is cut off at sea level and smoothed. It reaches ",
                   std::round(scale * map.range().highest), " m, and its steepest slope is ",
                   std::round(100 * scale * steepest) / 100,
                   steepest > limit ? text(" before it is limited to ", parameters.steepest_slope) : "",
                   "."));
  terrain = std::move(map);
}
} // namespace bora::internal
