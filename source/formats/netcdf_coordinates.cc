#include "formats/netcdf_coordinates.h"

#include <bora/base/constants.h>

#include "dates_and_units/quantities.h"
#include "dates_and_units/time_axis.h"
#include "formats/netcdf_encoding.h"
#include "text/number_text.h"
#include "text/spelling.h"

#include <netcdf.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
using Variable = NetcdfSource::Variable;

constexpr const char *pressure_names =
    "level lev levels plev pres pressure air_pressure pressure_level isobaric isobaricinhpa";

bool contains(const std::string &words, const char *part)
{
  return words.find(part) != std::string::npos;
}

/// What a coordinate's attributes say, in lower case but for the units.
struct Labels
{
  Labels(const NetcdfSource &file, const Variable &coordinate)
      : units(file.attribute(coordinate, "units")), own_name(lower_case(coordinate.name)),
        standard_name(lower_case(file.attribute(coordinate, "standard_name"))),
        name(standard_name.empty() ? own_name : standard_name),
        long_name(lower_case(file.attribute(coordinate, "long_name"))),
        axis(lower_case(file.attribute(coordinate, "axis"))),
        is_vertical(axis == "z" || !file.attribute(coordinate, "positive").empty()),
        has_formula(!file.attribute(coordinate, "formula_terms").empty())
  {
  }

  bool measures(const char *unit) const { return !units.empty() && unit_conversion(units, unit); }

  /// Levels that follow the ground may well have the units of a pressure.
  bool names_model_levels() const
  {
    const std::string all = text(own_name, " ", standard_name, " ", long_name, " ", lower_case(units));
    return has_formula || contains(all, "hybrid") || contains(all, "sigma") || contains(all, "model_level") ||
           contains(all, "model level") || contains(standard_name, "atmosphere_");
  }

  std::string units;
  std::string own_name;
  std::string standard_name;
  std::string name;
  std::string long_name;
  std::string axis;
  bool is_vertical;
  bool has_formula;
};

AxisKind horizontal_kind(const Labels &labels)
{
  const std::string plain = plain_units(labels.units);
  if (is_among(plain, "degreeseast degreeeast degreese degreee degreeswest degreewest degreesw degreew"))
    return AxisKind::longitude;
  if (is_among(plain, "degreesnorth degreenorth degreesn degreen"))
    return AxisKind::latitude;
  const bool may_be_angle = plain.empty() || is_among(plain, "degree degrees deg radian radians rad");
  if (may_be_angle && is_among(labels.name, "lon longitude x"))
    return AxisKind::longitude;
  if (may_be_angle && is_among(labels.name, "lat latitude y"))
    return AxisKind::latitude;
  if ((labels.own_name == "x" || labels.axis == "x") && labels.measures("m"))
    return AxisKind::distance;
  return AxisKind::unknown;
}

AxisKind temporal_kind(const Labels &labels)
{
  if (labels.standard_name == "forecast_reference_time" ||
      (labels.standard_name.empty() &&
       is_among(labels.own_name, "forecast_reference_time reftime reference_time init_time initial_time")))
    return AxisKind::reference_time;
  if (TimeAxis::has_date_form(labels.units))
    return AxisKind::time;
  if (is_among(
          labels.name,
          "forecast_period step lead lead_time leadtime prediction_timedelta forecast_time forecast_time0") &&
      labels.measures("s"))
    return AxisKind::lead;
  return labels.axis == "t" || is_among(labels.name, "time valid_time t month date") ? AxisKind::time
                                                                                     : AxisKind::unknown;
}

AxisKind vertical_kind(const Labels &labels)
{
  if (labels.names_model_levels())
    return AxisKind::other_level;
  if (labels.measures("hPa"))
    return contains(labels.own_name, "ground") || contains(labels.own_name, "difference")
               ? AxisKind::other_level
               : AxisKind::pressure;
  if (labels.measures("m") &&
      (labels.is_vertical || is_among(labels.name, "z altitude depth") || contains(labels.name, "height")))
    return AxisKind::altitude;
  if (labels.units.empty() && is_among(labels.name, pressure_names))
    return AxisKind::pressure;
  return labels.is_vertical || is_among(labels.name, "level lev theta air_potential_temperature")
             ? AxisKind::other_level
             : AxisKind::unknown;
}

AxisKind axis_kind(const NetcdfSource &file, const Variable &coordinate)
{
  if (coordinate.type == NC_CHAR || coordinate.type >= NC_STRING)
    return AxisKind::unknown;
  const Labels labels(file, coordinate);
  for (const auto judge : {horizontal_kind, temporal_kind, vertical_kind})
    if (const AxisKind kind = judge(labels); kind != AxisKind::unknown)
      return kind;
  return is_among(labels.name, member_names) ? AxisKind::member : AxisKind::unknown;
}

bool has_dimension(const Variable &variable, int id)
{
  return std::any_of(variable.dimensions.begin(), variable.dimensions.end(),
                     [&](const auto &dimension) { return dimension.id == id; });
}

bool shares_dimensions(const Variable &coordinate, const Variable &field)
{
  return &coordinate != &field &&
         std::all_of(coordinate.dimensions.begin(), coordinate.dimensions.end(),
                     [&](const auto &dimension) { return has_dimension(field, dimension.id); });
}

/// Whether a variable that the field does not name is a coordinate nonetheless. A lone pressure may be a
/// constant such as CMIP's p0, and a list of pressures may be the coefficients of model levels.
bool is_implied(const NetcdfSource &file, const Variable &other, const Variable &field)
{
  const std::string name = lower_case(other.name);
  if (field.group.rfind(other.group, 0) != 0 || (other.dimensions.size() > 1 && name != "valid_time"))
    return false;
  const AxisKind kind = axis_kind(file, other);
  if (kind == AxisKind::time)
    return name != "date" || other.dimensions.size() == 1;
  if (kind == AxisKind::reference_time || kind == AxisKind::lead)
    return true;
  if (kind == AxisKind::pressure)
    return !other.dimensions.empty() && (is_among(name, pressure_names) || name == "p" ||
                                         file.attribute(other, "standard_name") == "air_pressure");
  return !other.dimensions.empty() && kind != AxisKind::other_level && kind != AxisKind::member;
}

/// From the attributes in which converters of GRIB keep the level, or from a customary name.
Levels levels_by_label(const NetcdfSource &file, const Variable &field)
{
  const std::string level = file.attribute(field, "level");
  const std::string type = file.attribute(field, "GRIB_typeOfLevel");
  const std::vector<std::string> words = split(level, ' ');
  if (words.size() == 2 && is_among(words[1], "mb hPa"))
    if (const auto pressure = leading_number<double>(words[0]); pressure && *pressure > 0)
      return {Levels::Kind::pressure, {*pressure}};
  if (level == "surface" || type == "surface" ||
      is_among(file.attribute(field, "standard_name"), "surface_altitude surface_geopotential"))
    return {Levels::Kind::ground};
  if (contains(level, "above ground"))
    return {Levels::Kind::other, {}, "at " + cited(level)};
  // A merged file may hand one label to all its variables. But a mere height belongs to its label.
  const bool may_be_ground =
      !is_among(lower_case(field.name), "gh z hgt h t pres") || (type == "hybrid" && field.name == "z");
  if (!type.empty() && !contains(type, "isobaricIn"))
    return {Levels::Kind::other, {}, "on a level of the type " + cited(type), may_be_ground};
  if (!level.empty() && !may_be_ground && !leading_number<double>(level))
    return {Levels::Kind::other, {}, "at " + cited(level)};
  if (is_among(lower_case(field.name), "uas vas tas u10m v10m t2m"))
    return {Levels::Kind::other, {}, "near the ground"};
  return {};
}

/// CF, appendix D. CDO lists the coefficients of all the model's levels, of which the @p axis has some
/// numbers.
std::optional<Levels> hybrid_levels(const NetcdfSource &file, const Variable &field, const Variable &axis)
{
  const std::vector<double> numbers = NetcdfEncoding::read_coordinate(file, axis);
  if (const std::vector<double> faces = file.numbers(field, "GRIB_pv").values; !faces.empty())
    return Levels::between(faces, numbers);
  std::map<std::string, std::string> terms = formula_terms(file.attribute(axis, "formula_terms"));
  const Variable *a = file.find(terms[terms.count("ap") > 0 ? "ap" : "a"], axis);
  const Variable *b = file.find(terms["b"], axis);
  const Variable *scale = terms.count("ap") > 0 ? a : file.find(terms["p0"], axis);
  if (a == nullptr || b == nullptr || scale == nullptr || terms.count("ps") == 0)
    return {};
  const std::string units = file.attribute(*scale, "units");
  const std::optional<Conversion> unit = unit_conversion(units.empty() ? "Pa" : units, "hPa");
  const std::vector<double> all_a = NetcdfEncoding::read_coordinate(file, *a);
  const std::vector<double> all_b = NetcdfEncoding::read_coordinate(file, *b);
  const bool are_own = a->dimensions.size() == axis.dimensions.size() && shares_dimensions(*a, field);
  Levels levels{Levels::Kind::hybrid, {}, "on model levels", numbers.size() == 1};
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    const double place = are_own ? static_cast<double>(k) : numbers[k] - 1;
    if (!unit || all_a.size() != all_b.size() || place != std::round(place) || place < 0 ||
        place >= static_cast<double>(all_a.size()))
      return {};
    const auto i = static_cast<std::size_t>(place);
    const double factor = scale == a ? 1 : NetcdfEncoding::read_coordinate(file, *scale)[0];
    levels.b.push_back(all_b[i]);
    levels.pressures.push_back(unit->factor * factor * all_a[i] + 1000 * all_b[i]);
  }
  return levels;
}

Levels pressure_levels(const NetcdfSource &file, const Variable &axis)
{
  const std::vector<double> values = read_axis(file, axis, AxisKind::pressure);
  if (file.attribute(axis, "units").empty()) {
    if (values == std::vector<double>{0})
      return {};
    const auto differ_by_more = [](double a, double b) { return std::abs(a - b) != 1; };
    const bool counts = std::adjacent_find(values.begin(), values.end(), differ_by_more) == values.end();
    if ((counts && values.size() > 1) || *std::max_element(values.begin(), values.end()) <= 1)
      return {Levels::Kind::other,
              {},
              text("on model levels ('", axis.name, "' has no units)"),
              values.size() == 1};
  }
  return {Levels::Kind::pressure, values};
}
} // namespace

std::vector<Coordinate> coordinates_of(const NetcdfSource &file, const Variable &field)
{
  std::vector<Coordinate> coordinates;
  const auto add = [&](const Variable *variable) {
    if (variable != nullptr && shares_dimensions(*variable, field) &&
        std::none_of(coordinates.begin(), coordinates.end(),
                     [&](const Coordinate &known) { return known.variable == variable; }))
      coordinates.push_back({variable, axis_kind(file, *variable)});
  };
  for (const Variable &other : file.variables())
    if (other.dimensions.size() == 1 && lower_case(other.name) == lower_case(other.dimensions[0].name))
      add(&other);
  for (const std::string &name : split(replaced(file.attribute(field, "coordinates"), ",", " "), ' '))
    add(file.find(name, field));

  const auto is_described = [&, known = coordinates](const Variable &other) {
    return std::any_of(known.begin(), known.end(), [&](const Coordinate &coordinate) {
      const bool is_temporal = coordinate.kind == AxisKind::time || coordinate.kind == AxisKind::lead ||
                               coordinate.kind == AxisKind::reference_time;
      return coordinate.kind != AxisKind::unknown && other.dimensions.size() == 1 &&
             coordinate.variable->dimensions.size() == 1 &&
             has_dimension(*coordinate.variable, other.dimensions[0].id) &&
             !(is_temporal && (other.name == "valid_time" || other.name == "time"));
    });
  };
  for (const Variable &other : file.variables())
    if (shares_dimensions(other, field) && !is_described(other) && is_implied(file, other, field))
      add(&other);
  return coordinates;
}

const Variable *find_axis(const std::vector<Coordinate> &coordinates, AxisKind kind, std::size_t least_rank)
{
  for (const Coordinate &coordinate : coordinates)
    if (const std::size_t rank = coordinate.variable->dimensions.size();
        coordinate.kind == kind && rank >= least_rank && rank <= 1)
      return coordinate.variable;
  return nullptr;
}

std::vector<double> read_axis(const NetcdfSource &file, const Variable &coordinate, AxisKind kind)
{
  std::vector<double> values = NetcdfEncoding::read_coordinate(file, coordinate);
  const auto gap = std::find_if(values.begin(), values.end(), [](double value) { return std::isnan(value); });
  if (gap != values.end())
    file.refuse(coordinate, "its entry ", gap - values.begin(),
                " (from 0) is missing, which a coordinate does not allow. Use a complete file.");
  const std::string units = file.attribute(coordinate, "units");
  const std::string plain = plain_units(units);
  double factor = 1;
  if (kind == AxisKind::pressure && units.empty()) {
    constexpr double above_any_hectopascals = 1200;
    factor = *std::max_element(values.begin(), values.end()) < above_any_hectopascals ? 1 : 0.01;
  } else if (kind == AxisKind::pressure || kind == AxisKind::distance || kind == AxisKind::altitude)
    factor = unit_conversion(units, kind == AxisKind::pressure ? "hPa" : "m").value_or(Conversion()).factor;
  else if (plain.rfind("rad", 0) == 0)
    factor = 1 / radians_per_degree;
  if ((kind == AxisKind::altitude && lower_case(file.attribute(coordinate, "positive")) == "down") ||
      (kind == AxisKind::longitude && plain.find('w') != std::string::npos))
    factor = -factor;
  for (double &value : values)
    value *= factor;
  return values;
}

Levels levels_of(const NetcdfSource &file, const Variable &field, const std::vector<Coordinate> &coordinates,
                 const Variable *&axis)
{
  // A dimension tells more than a scalar, which tools hand on to every variable of a file. Numbered levels
  // may have their pressures beside them, but a formula leaves no doubt.
  for (const std::size_t rank : {1, 0}) {
    const Variable *other = find_axis(coordinates, AxisKind::other_level, rank);
    axis = find_axis(coordinates, AxisKind::pressure, rank);
    if (axis != nullptr && (other == nullptr || !Labels(file, *other).has_formula))
      return pressure_levels(file, *axis);
    axis = other != nullptr ? other : find_axis(coordinates, AxisKind::altitude, rank);
    if (axis == nullptr)
      continue;
    const Labels labels(file, *axis);
    const std::vector<double> values = NetcdfEncoding::read_coordinate(file, *axis);
    if (const std::optional<Conversion> metres = unit_conversion(labels.units, "m");
        metres && lower_case(axis->name + ' ' + labels.name).find("depth") != std::string::npos &&
        values != std::vector{0.}) {
      Levels soil{Levels::Kind::soil, {}, "in the soil"};
      std::transform(values.begin(), values.end(), std::back_inserter(soil.pressures), *metres);
      return soil;
    }
    const bool is_single = values.size() == 1;
    const Levels labelled = levels_by_label(file, field);
    const bool may_be_ground = is_single && (labelled.kind != Levels::Kind::other || labelled.may_be_ground);
    if (std::optional<Levels> hybrid =
            labels.names_model_levels() ? hybrid_levels(file, field, *axis) : std::nullopt) {
      hybrid->may_be_ground = may_be_ground;
      return *hybrid;
    }
    if (is_single && values[0] == 0 && !labels.names_model_levels())
      return labelled;
    return {Levels::Kind::other,
            {},
            labels.names_model_levels()
                ? text("on model levels ('", axis->name, "') that have no formula for their pressure")
            : is_single ? text("at ", labels.name, " ", values[0], " ", labels.units)
                        : text("on ", values.size(), " levels of ", labels.name, " in ", cited(labels.units)),
            may_be_ground};
  }
  return levels_by_label(file, field);
}
} // namespace bora::internal
