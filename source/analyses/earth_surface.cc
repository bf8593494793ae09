#include "analyses/earth_surface.h"

#include <bora/base/installation.h>

#include "analyses/climatology.h"
#include "analyses/sounding.h"

#include <algorithm>

namespace bora::internal
{
EarthSurface::EarthSurface(std::vector<std::string> files, FieldOrigin origin, std::optional<Region> region,
                           CaseContext context)
    : files(std::move(files)), start(std::move(origin)), region(region), context(std::move(context))
{
  if (start.date)
    days = (start.date->date.month - 1) * 365.25 / 12 + start.date->date.day - 1;
}

const EarthSurface::Sources &EarthSurface::sources() const
{
  if (!loaded) {
    FieldOrigin season; // The shipped states are of 15 January and 11 October.
    season.time_index = days > 148 && days < 331 ? 1 : 0;
    // NOLINTNEXTLINE(modernize-make-unique): before C++20, that cannot make an aggregate.
    loaded.reset(new Sources{
        {open_data_files(files), start, region, context.log},
        {open_data_files({resource_folder() + "/data/gfs_surface.nc"}), season, region, context.log},
        {"land_cover.nc", "land_cover"},
        {"etopo5.nc", "orog"}});
  }
  return *loaded;
}

std::optional<double> EarthSurface::of_cover(const std::string &name, const Place &place, double width) const
{
  static const std::map<std::string, double LandCover::*> members{
      {"land_share", &LandCover::land},
      {"vegetation", &LandCover::vegetation},
      {"leaf_conductance", &LandCover::conductance},
      {"roughness", &LandCover::roughness},
      {"bare_albedo", &LandCover::albedo},
      {"snowy_albedo", &LandCover::snowy_albedo}};
  const auto found = members.find(name);
  if (found == members.end())
    return {};
  const double barren_albedo =
      sources().shipped.value(Quantity::any, Side::land, place, 0, "albedo").value_or(0.25);
  return LandCover::around(sources().cover, place, width, barren_albedo).*found->second;
}

std::optional<double> EarthSurface::of_land(const std::string &name, const Place &place, double depth,
                                            double ground) const
{
  const auto analysed = [&](Quantity quantity) {
    return sources().analysis.value(quantity, Side::land, place, depth);
  };
  if (name == "soil_temperature" || name == "land_temperature") {
    const std::optional<double> found =
        analysed(depth > 0 ? Quantity::soil_temperature : Quantity::skin_temperature);
    if (!found)
      return {};
    const double own_ground = sources().analysis.value(Quantity::relief, Side::both, place).value_or(ground);
    return *found - standard_lapse_rate * (ground - std::max(own_ground, 0.));
  }
  if (name == "soil_moisture") {
    const std::optional<double> found = analysed(Quantity::soil_water);
    return found ? found : sources().shipped.value(Quantity::soil_water, Side::land, place, depth);
  }
  if (name == "wilting_point" || name == "field_capacity")
    return sources().shipped.value(Quantity::any, Side::land, place, 0,
                                   name == "wilting_point" ? "wilt" : "fldcp");
  return {};
}

double EarthSurface::snow(const Place &place, double ground, double air_temperature) const
{
  if (const std::optional<double> found = sources().analysis.value(Quantity::snow, Side::land, place))
    return *found;
  // The climatology's cover is whole at this mass in kg/m², and leaves out the glaciers.
  constexpr double deep = 60;
  constexpr int glacier = 15;
  if (sources().cover.near(place, 0, 0) == glacier)
    return deep;
  constexpr double frozen = 273.15; // K
  constexpr double bare = frozen + 5;
  const double temperature = of_land("land_temperature", place, 0, ground).value_or(air_temperature);
  return deep * Climatology::snow_cover()(days, place) *
         std::clamp((bare - temperature) / (bare - frozen), 0., 1.);
}

std::optional<double> EarthSurface::of_sea(const std::string &name, const Place &place, double ground) const
{
  if (name == "sea_follows_seasons")
    return 1;
  if (name != "sea_temperature" && name != "sea_ice")
    return {};
  for (const Quantity quantity : name == "sea_ice"
                                     ? std::vector{Quantity::sea_ice}
                                     : std::vector{Quantity::sea_temperature, Quantity::skin_temperature})
    if (const std::optional<double> found = sources().analysis.value(quantity, Side::sea, place))
      return found;
  // The climatology knows no lakes, which then start from their air.
  const bool is_inland =
      ground > 100 && sources().shipped.value(Quantity::land_fraction, Side::both, place) > 0.99;
  if (is_inland)
    return {};
  return (name == "sea_ice" ? Climatology::sea_ice() : Climatology::sea_temperature())(days, place);
}

std::optional<double> EarthSurface::first_value(const std::string &name, const Location &location,
                                                double height, double ground) const
{
  const Place &place = location.place;
  const double width = (context.local_spacing ? context.local_spacing(location) : context.node_spacing) /
                       context.planet.radius;
  if (name == "relief_deviation" || name == "relief_slope") {
    // The model's ground is smoothed over more than the distance between its nodes.
    const SmallMountains mountains(sources().relief, place, 1.5 * width, context.planet.radius);
    return name == "relief_slope" ? mountains.slope : mountains.deviation;
  }
  if (const std::optional<double> found = of_cover(name, place, width))
    return found;
  if (const std::optional<double> found = of_land(name, place, -height, ground))
    return found;
  return of_sea(name, place, ground);
}
} // namespace bora::internal
