#include "cases/weather_parameters.h"

namespace bora::internal
{
void WeatherParameters::declare(const ParameterSection &section)
{
  section.add_paths("File", files,
                    "The NetCDF or GRIB file with height or geopotential, temperature and wind on pressure "
                    "levels; or several, with commas between. The case brings the GFS state in data/.");
  section.add("Time index", height.time_index, not_negative, "Which of the times in the files, from 0.");
  section.add("Date", date, "Chooses the time instead of Time index, as in 2017-01-01 12:00 (UTC).");
  section.add_choice(
      "Humidity", humidity_kind, {"automatic", "specific", "mixing-ratio", "relative", "none"},
      "Which measure of humidity to read; automatic takes the first of them that the files have.");
  section.add_path("Orography file", orography.file,
                   "The file with the height of the ground. Empty means the state's own if it has one, else "
                   "the ETOPO relief in data/.");
  section.add(
      "Mountain smoothing", mountain_smoothing, Range{0, 20},
      "The standard deviation of the Gaussian that smooths the orography, in distances between nodes.");
  section.add("Orography scale", orography_scale, Range{0, 2}, "The factor on the orography's height.");

  for (const auto &[name, request] :
       {std::pair("Height", &height), std::pair("Temperature", &temperature),
        std::pair("Eastward wind", &eastward), std::pair("Northward wind", &northward),
        std::pair("Humidity", &humidity), std::pair("Orography", &orography)}) {
    section.add(name + std::string(" variable"), request->variable, "Empty tries the usual names.");
    const std::string units = (is_wind(request->quantity) ? "Wind" : name) + std::string(" units");
    request->units_parameter = "Case/Weather/" + units;
    if (request != &northward)
      section.add(units, request->units,
                  "For a file that gives none, or wrong ones. Empty takes the file's.");
  }
}
} // namespace bora::internal
