#include "analyses/weather_parameters.h"

#include <bora/base/errors.h>

namespace bora::internal
{
void WeatherParameters::declare(const ParameterSection &section)
{
  section.add_paths(
      "File", files,
      "This NetCDF or GRIB file holds height or geopotential, temperature and wind on pressure levels, "
      "or all but the height on hybrid model levels. Files, archives, folders and patterns may be named, "
      "with commas between. The case brings the GFS forecast state in data/.");
  section.add("Time index", height.time_index, not_negative,
              "This chooses one of the files' times, counting from 0.");
  section.add("Date", date,
              "A date such as 2017-01-01 12:00 (UTC) chooses the time, in place of Time index.");
  declare_member(section, "Case/Weather", height);
  section.add_choice(
      "Saturation", phase, {"automatic", "water", "ice", "mixed"},
      "Below 0 °C, the files' relative humidity is over water, over ice, or over a blend as in the GFS "
      "and the IFS. With automatic, their labels or their producer decide.");
  section.add_choice("Humidity", humidity_kind, {"automatic", "specific", "mixing-ratio", "relative", "none"},
                     "This measure of humidity is read. With automatic, it is that which the files have on "
                     "the most levels.");
  section.add_path(
      "Orography file", orography.file,
      "This file holds the height of the ground. If it is empty, the ground is the state's own, "
      "or else the ETOPO relief in data/, and cells that are finer than that get the 5' relief in data/. "
      "A region takes GeoTIFF too, and any projection.");
  section.add(
      "Mountain smoothing", mountain_smoothing, Range{0, 20},
      "The orography is smoothed by a Gaussian of this standard deviation, in distances between nodes.");
  section.add("Orography scale", orography_scale, Range{0, 2},
              "The orography's height is multiplied by this factor.");
  section.add("Steepest slope", steepest_slope, Range{0.01, 100},
              "In a region, ground that rises by more than this in a unit of distance is smoothed further.");
  section.add_path(
      "Land cover file", land_cover.file,
      "In a region, this GeoTIFF or NetCDF file tells land from water, by classes or as a share.");
  section.add("Land cover variable", land_cover.variable,
              "The land cover has this name in the file. If it is empty, the file must have just one field.");
  section.add(
      "Water classes", water_classes,
      "These classes of the land cover are water, with commas between. Without any, its values are the "
      "share of land.");

  for (const auto &[name, request] :
       {std::pair("Height", &height), std::pair("Temperature", &temperature),
        std::pair("Eastward wind", &eastward), std::pair("Northward wind", &northward),
        std::pair("Humidity", &humidity), std::pair("Orography", &orography)}) {
    section.add(name + std::string(" variable"), request->variable,
                "The variable has this name in the file. If it is empty, the usual names are tried.");
    const std::string units = (is_wind(request->quantity) ? "Wind" : name) + std::string(" units");
    request->units_parameter = "Case/Weather/" + units;
    if (request != &northward)
      section.add(units, request->units, "These units replace the file's, if it gives none or wrong ones.");
  }
}

FieldRequest WeatherParameters::first_request() const
{
  FieldRequest request = height;
  if (!date.empty())
    request.date = date_parameter(date, "Case/Weather/Date");
  if (request.date && request.time_index != 0)
    throw InputError("Case/Weather has both Date and Time index. Remove one of them.");
  return request;
}
} // namespace bora::internal
