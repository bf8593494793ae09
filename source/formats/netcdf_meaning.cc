#include "formats/netcdf_meaning.h"

#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;
} // namespace

std::string statistic_of(const NetcdfSource &file, const Variable &variable)
{
  const std::vector<std::string> name = split(file.attribute(variable, "standard_name"), ' ');
  if (name.size() > 1 && is_among(name.back(), "standard_error number_of_observations status_flag"))
    return name.back();
  if (!name.empty() && name[0].find("_anomaly") != std::string::npos)
    return "anomaly";
  return statistic_in(file.attribute(variable, "cell_methods"));
}

Phase phase_of(const NetcdfSource &file, const Variable &variable)
{
  for (const char *label : {"long_name", "description", "comment"})
    if (const Phase phase = phase_in(file.attribute(variable, label)); phase != Phase::unstated)
      return phase;
  return phase_of_producer(text(file.attribute(variable, "GRIB_centre"), " ", file.attribute("GRIB_centre"),
                                " ", file.attribute("institution"), " ", file.attribute("source"), " ",
                                file.attribute("title"), " ", file.attribute("TITLE")));
}

std::optional<LevelName> level_in_name(const NetcdfSource &file, const Variable &variable)
{
  std::optional<LevelName> level = LevelName::of(variable.name);
  if (!level || level->has_unit || level->pressure > 200 || !is_among(level->stem, "u v"))
    return level;
  const std::string long_name = lower_case(file.attribute(variable, "long_name"));
  const auto is_beside = [&](const Variable &other) {
    const std::optional<LevelName> own = LevelName::of(other.name);
    return own && own->pressure == level->pressure && is_among(own->stem, "z gh zg hgt t");
  };
  const bool is_pressure = long_name.find("hpa") != std::string::npos ||
                           (long_name.find(" met") == std::string::npos &&
                            (level->pressure == 50 || level->pressure > 100 ||
                             std::any_of(file.variables().begin(), file.variables().end(), is_beside)));
  return is_pressure ? level : std::nullopt;
}

StoredField::WindAxes wind_axes_of(const NetcdfSource &file, const Variable &variable)
{
  using Axes = StoredField::WindAxes;
  // Converters of GRIB keep its flag, but give the same standard name either way.
  if (const std::vector<double> flag = file.numbers(variable, "GRIB_uvRelativeToGrid").values; !flag.empty())
    return flag[0] != 0 ? Axes::grid : Axes::east_and_north;
  const std::string name = file.attribute(variable, "standard_name");
  if (is_among(name, "x_wind y_wind grid_eastward_wind grid_northward_wind"))
    return Axes::grid;
  return is_among(name, "eastward_wind northward_wind") ? Axes::east_and_north : Axes::unstated;
}
} // namespace bora::internal
