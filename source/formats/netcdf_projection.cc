#include "formats/netcdf_projection.h"

#include "dates_and_units/quantities.h"
#include "formats/netcdf_encoding.h"
#include "regridding/projection.h"
#include "text/spelling.h"

#include <iomanip>
#include <map>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

const Variable *find_map_axis(const NetcdfSource &file, const std::vector<Coordinate> &coordinates, int axis)
{
  const std::array standard_names{"projection_x_coordinate grid_longitude",
                                  "projection_y_coordinate grid_latitude"};
  const std::array names{"x rlon xc", "y rlat yc"};
  for (const auto &[variable, kind] : coordinates)
    if (variable->dimensions.size() == 1 &&
        (is_among(file.attribute(*variable, "standard_name"), standard_names[axis]) ||
         is_among(lower_case(file.attribute(*variable, "axis")), names[axis]) ||
         is_among(lower_case(variable->name), names[axis])))
      return variable;
  return nullptr;
}

/// From the mapping's own attributes. Its false origin is in a @p unit of so many m.
std::string from_attributes(const NetcdfSource &file, const Variable &mapping, double unit)
{
  const std::map<std::string, std::string> kinds{{"lambert_conformal_conic", "lcc"},
                                                 {"albers_conical_equal_area", "aea"},
                                                 {"polar_stereographic", "stere"},
                                                 {"stereographic", "stere"},
                                                 {"mercator", "merc"},
                                                 {"transverse_mercator", "tmerc"},
                                                 {"lambert_azimuthal_equal_area", "laea"}};
  const auto kind = kinds.find(file.attribute(mapping, "grid_mapping_name"));
  if (kind == kinds.end())
    return "";
  std::string words = "+proj=" + kind->second;
  const auto add = [&](const char *name, const char *attribute, double factor = 1, std::size_t index = 0) {
    const std::vector<double> values = file.numbers(mapping, attribute).values;
    if (!values.empty())
      words +=
          text(std::setprecision(17), " +", name, '=', factor * values[std::min(index, values.size() - 1)]);
    return !values.empty();
  };
  const bool is_conic = is_among(kind->second, "lcc aea");
  add(is_conic ? "lat_1" : "lat_ts", "standard_parallel");
  if (is_conic)
    add("lat_2", "standard_parallel", 1, 1);
  add("lat_0", "latitude_of_projection_origin");
  for (const char *attribute : {"longitude_of_central_meridian", "straight_vertical_longitude_from_pole",
                                "longitude_of_projection_origin"})
    add("lon_0", attribute);
  for (const char *attribute : {"scale_factor_at_projection_origin", "scale_factor_at_central_meridian"})
    add("k_0", attribute);
  add("x_0", "false_easting", unit);
  add("y_0", "false_northing", unit);
  if (add("a", "semi_major_axis")) {
    if (!add("b", "semi_minor_axis") && file.numbers(mapping, "inverse_flattening").values != std::vector{0.})
      add("rf", "inverse_flattening");
  } else if (!add("R", "earth_radius"))
    words += text(std::setprecision(17), " +R=", earth::radius);
  return words;
}

/// A definition that the mapping spells out, for axes in m.
std::string spelled_out(const NetcdfSource &file, const Variable &mapping)
{
  std::string definition;
  for (const char *name : {"crs_wkt", "spatial_ref"})
    if (const std::string wkt = file.attribute(mapping, name); definition.empty() && !wkt.empty())
      definition = Projection::from_wkt(wkt);
  for (const char *name : {"proj4", "proj4_params", "proj_params", "proj4text", "proj4string"})
    definition = definition.empty() ? file.attribute(mapping, name) : definition;
  std::vector<std::string> kept;
  for (const std::string &word : split(definition, ' '))
    if (!is_among(split(word, '=').front(), "+units +to_meter"))
      kept.push_back(word);
  return joined(kept, " ");
}

std::string rotation_of(const NetcdfSource &file, const Variable &mapping)
{
  const auto numbers = [&](const char *name) { return file.numbers(mapping, name).values; };
  const std::vector<double> longitude = numbers("grid_north_pole_longitude");
  const std::vector<double> latitude = numbers("grid_north_pole_latitude");
  const std::vector<double> turn = numbers("north_pole_grid_longitude");
  return longitude.empty() || latitude.empty()
             ? ""
             : Projection::rotated(longitude[0], latitude[0], turn.empty() ? 0 : turn[0]);
}

/// Compares the map's corners with two-dimensional coordinates, if there are any.
std::string disagreement(const NetcdfSource &file, const std::vector<Coordinate> &coordinates,
                         const NetcdfMap &map)
{
  std::array<const Variable *, 2> angles{};
  for (const auto &[variable, kind] : coordinates)
    if (variable->dimensions.size() == 2 && (kind == AxisKind::longitude || kind == AxisKind::latitude))
      angles[kind == AxisKind::latitude ? 1 : 0] = variable;
  if (angles[0] == nullptr || angles[1] == nullptr)
    return "";
  const Projection projection(map.projection);
  const double unit = projection.is_angular() ? radians_per_degree : 1;
  for (const std::size_t corner : {0, 1}) {
    const auto stated = [&](const Variable &variable) {
      std::vector<double> value = file.read(
          variable,
          {corner * (variable.dimensions[0].length - 1), corner * (variable.dimensions[1].length - 1)},
          {1, 1});
      NetcdfEncoding(file, variable).decode(value, 2);
      return value[0] * radians_per_degree;
    };
    const auto mapped = [&](std::size_t inward) {
      const auto at = [&](const std::vector<double> &axis) {
        return unit * axis[corner == 0 ? inward : axis.size() - 1 - inward];
      };
      return projection.place({at(map.axes[0]), at(map.axes[1])}).up();
    };
    if (const double gap = norm(Place{stated(*angles[0]), stated(*angles[1])}.up() - mapped(0));
        gap > norm(mapped(1) - mapped(0)) / 2)
      return text("its grid mapping puts a corner ", std::round(gap * earth::radius),
                  " m from where its longitudes and latitudes do. Correct the mapping's attributes.");
  }
  return "";
}
} // namespace

std::optional<NetcdfMap> NetcdfMap::find(const NetcdfSource &file, const Variable &mapping,
                                         const std::vector<Coordinate> &coordinates)
try {
  const bool is_rotated = file.attribute(mapping, "grid_mapping_name") == "rotated_latitude_longitude";
  NetcdfMap map;
  double unit = 1;
  for (int axis = 0; axis < 2; ++axis) {
    const Variable *variable = find_map_axis(file, coordinates, axis);
    if (variable == nullptr || variable->dimensions[0].length < 2)
      return {};
    const std::optional<Conversion> to_metres = unit_conversion(file.attribute(*variable, "units"), "m");
    if (!is_rotated && !to_metres)
      return {};
    unit = to_metres.value_or(Conversion()).factor;
    map.dimensions[axis] = variable->dimensions[0].id;
    map.axes[axis] = read_axis(file, *variable, is_rotated ? AxisKind::latitude : AxisKind::distance);
  }
  map.projection = is_rotated ? rotation_of(file, mapping) : spelled_out(file, mapping);
  if (map.projection.empty())
    map.projection = from_attributes(file, mapping, unit);
  if (map.projection.empty() || map.dimensions[0] == map.dimensions[1] ||
      Projection(map.projection).is_angular() != is_rotated)
    return {};
  map.fault = disagreement(file, coordinates, map);
  return map;
} catch (const InputError &) {
  return {}; // Only a field that the run needs is refused for its grid.
}
} // namespace bora::internal
