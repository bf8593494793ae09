#include "input/field_conventions.h"

#include <bora/base/constants.h>

#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

/// Each entry lists the spellings of a unit, as plain_units() gives them, and its factor.
using UnitTable = std::vector<std::pair<const char *, double>>;

bool is_among(const std::string &word, const char *list)
{
  const std::vector<std::string> words = split(list, ' ');
  return !word.empty() && std::find(words.begin(), words.end(), word) != words.end();
}

/// The units in lower case and without separators, so that "m**2 s**-2" and "m2.s-2" are the same.
std::string plain_units(const NetcdfSource &file, const Variable &variable)
{
  std::string units;
  for (const char letter : lower_case(file.attribute(variable, "units")))
    if (std::string(" *^._()").find(letter) == std::string::npos)
      units += letter;
  return units;
}

std::optional<double> look_up(const std::string &units, const UnitTable &table)
{
  for (const auto &[spellings, factor] : table)
    if (is_among(units, spellings))
      return factor;
  return {};
}

std::optional<double> hectopascals_per(const std::string &units)
{
  return look_up(units, {{"hpa hectopascal hectopascals mb mbar millibar millibars", 1},
                         {"pa pascal pascals", 0.01},
                         {"kpa", 10}});
}

std::optional<double> metres_per(const std::string &units)
{
  return look_up(units, {{"m meter meters metre metres gpm geopotentialmeters geopotentialmetres", 1},
                         {"dam gpdm gpdam decameter decameters decametre decametres dekameters", 10},
                         {"km", 1000}});
}

std::optional<double> metres_per_second_per(const std::string &units)
{
  return look_up(units, {{"m/s ms-1 m/sec msec-1 meter/second meters/second metre/second metres/second "
                          "meters/sec meterspersecond metersecond-1",
                          1},
                         {"knot knots kt kts", 1852. / 3600},
                         {"km/h kmh-1", 1 / 3.6},
                         {"cm/s cms-1", 0.01}});
}

bool is_wind(Quantity quantity)
{
  return quantity == Quantity::eastward_wind || quantity == Quantity::northward_wind;
}

struct Convention
{
  const char *description;
  const char *names;          ///< The likeliest first; # stands for the level.
  const char *standard_names; ///< CF's.
};

Convention convention(Quantity quantity)
{
  switch (quantity) {
  case Quantity::height:
    return {"height or geopotential",
            "gh hgt zg z geopotential z# zg# gh# h# hgt_#mb hgtprs hgt_prs hgt_p0_l100_gll0 "
            "geopotential_height_isobaric "
            "geopotential_height z3 surface_height h",
            "geopotential geopotential_height"};
  case Quantity::relief:
    return {"orography",
            "rose orog orography elevation topo topography relief hgt_surface hgtsfc geopotential_at_surface "
            "phis zs z hgt altitude band1",
            "surface_altitude surface_geopotential height_above_mean_sea_level"};
  case Quantity::eastward_wind:
    return {"eastward wind",
            "u uwnd ua u_component_of_wind u# ua# ugrd ugrd_#mb ugrdprs ugrd_p0_l100_gll0 "
            "u-component_of_wind_isobaric",
            "eastward_wind"};
  case Quantity::northward_wind:
    return {"northward wind",
            "v vwnd va v_component_of_wind v# va# vgrd vgrd_#mb vgrdprs vgrd_p0_l100_gll0 "
            "v-component_of_wind_isobaric",
            "northward_wind"};
  default:
    return {"field", "", ""};
  }
}

bool is_field(const Variable *variable)
{
  return variable != nullptr && variable->dimensions.size() >= 2;
}
} // namespace

AxisKind axis_kind(const NetcdfSource &file, const Variable &coordinate)
{
  const std::string units = plain_units(file, coordinate);
  if (is_among(units, "degreeseast degreeeast degreese degreee"))
    return AxisKind::longitude;
  if (is_among(units, "degreesnorth degreenorth degreesn degreen"))
    return AxisKind::latitude;
  if (hectopascals_per(units))
    return AxisKind::pressure;
  if (units.find("since") != std::string::npos)
    return AxisKind::time;

  const bool may_be_degrees = units.empty() || is_among(units, "degree degrees deg");
  const std::string standard_name = file.attribute(coordinate, "standard_name");
  const std::string name = lower_case(standard_name.empty() ? coordinate.name : standard_name);
  if (may_be_degrees && is_among(name, "lon longitude x"))
    return AxisKind::longitude;
  if (may_be_degrees && is_among(name, "lat latitude y"))
    return AxisKind::latitude;
  if (metres_per(units) && (lower_case(coordinate.name) == "x" || file.attribute(coordinate, "axis") == "X"))
    return AxisKind::distance;
  if (metres_per(units) && (is_among(name, "z height altitude") || file.attribute(coordinate, "axis") == "Z"))
    return AxisKind::altitude;
  if (units.empty() &&
      is_among(name, "level lev plev pressure air_pressure pressure_level isobaric isobaricinhpa"))
    return AxisKind::pressure;
  return is_among(name, "time valid_time t month") ? AxisKind::time : AxisKind::unknown;
}

std::vector<double> read_axis(const NetcdfSource &file, const Variable &coordinate)
{
  std::vector<double> values = file.read_coordinate(coordinate);
  const std::string units = plain_units(file, coordinate);
  const AxisKind kind = axis_kind(file, coordinate);
  double factor = 1;
  if (kind == AxisKind::pressure) {
    constexpr double above_any_hectopascals = 1200;
    const bool may_be_hectopascals = *std::max_element(values.begin(), values.end()) < above_any_hectopascals;
    factor = hectopascals_per(units).value_or(may_be_hectopascals ? 1 : 0.01);
  } else if (kind == AxisKind::distance || kind == AxisKind::altitude)
    factor = metres_per(units).value_or(1);
  for (double &value : values)
    value *= factor;
  return values;
}

const Variable *find_field(const NetcdfSource &file, const FieldRequest &request)
{
  if (!request.variable.empty())
    return file.find(request.variable);
  const Convention usual = convention(request.quantity);
  for (std::string name : split(usual.names, ' ')) {
    if (const std::size_t mark = name.find('#'); mark != std::string::npos)
      name.replace(mark, 1, text(request.level));
    if (const Variable *variable = file.find(name); is_field(variable))
      return variable;
  }
  for (const Variable &variable : file.variables())
    if (is_field(&variable) && is_among(file.attribute(variable, "standard_name"), usual.standard_names))
      return &variable;
  return nullptr;
}

const Variable &require_field(const NetcdfSource &file, const FieldRequest &request)
{
  if (const Variable *variable = find_field(file, request))
    return *variable;
  std::string fields;
  for (const Variable &variable : file.variables())
    if (is_field(&variable))
      fields += (fields.empty() ? "" : ", ") + variable.name;
  throw InputError(text(file.name(), " has no ",
                        request.variable.empty()
                            ? text(convention(request.quantity).description, " under a usual name")
                            : "variable " + cited(request.variable),
                        ". Its fields are: ", fields.empty() ? "none" : fields,
                        ". Name one of them as the variable, or use another file."));
}

const char *unit_name(Quantity quantity)
{
  return is_wind(quantity) ? "m/s" : "m";
}

double unit_factor(const NetcdfSource &file, const Variable &variable, Quantity quantity)
{
  if (quantity == Quantity::any)
    return 1;
  const std::string plain = plain_units(file, variable);
  if (!is_wind(quantity) && is_among(plain, "m2s-2 m2/s2 m+2s-2 m²/s² j/kg jkg-1"))
    return 1 / earth::gravity;
  if (const std::optional<double> factor =
          is_wind(quantity) ? metres_per_second_per(plain) : metres_per(plain))
    return *factor;
  const std::string units = file.attribute(variable, "units");
  file.refuse(variable, units.empty() ? "it has no units" : text("its units ", cited(units), " are unknown"),
              ". Set its attribute 'units' (with ncatted) to one of ",
              is_wind(quantity) ? "m s-1, knots, km/h or cm/s." : "m, gpm, dam, km or m2 s-2.");
}
} // namespace bora::internal
