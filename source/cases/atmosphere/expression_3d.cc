#include <bora/base/errors.h>
#include <bora/cases/case.h>
#include <bora/physics/water.h>

#include "analyses/box_terrain.h"
#include "analyses/region_ground.h"
#include "analyses/smoothed_map.h"
#include "cases/support/conditional_parameters.h"
#include "cases/support/default_settings.h"
#include "cases/support/formula_parameter.h"
#include "cases/support/hydrostatics.h"
#include "driving/regional_case.h"
#include "input/table_input.h"
#include "parameters/coordinates.h"
#include "parameters/parameter_values.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr const char *section_path = "Case/Expression 3D";

/// Air in hydrostatic balance, anomalies, winds and the ground, as the user types them.
class Expression3D : public Case,
                     public AtmosphereProblem,
                     public ConditionalParameters,
                     public RegionalCase,
                     public ChangingBackground
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Expression 3D");
    temperature.declare(
        section,
        "This formula gives the undisturbed air's temperature, in K. The pressure follows from hydrostatic "
        "balance. If Theta is empty too, θ is the reference's. Formulas use lon (0 to 360) and lat in "
        "degrees, or x and y in m in a box; the height z above sea level in m; and t in s.");
    theta.declare(
        section,
        "This formula gives the undisturbed air's potential temperature in K, instead of Temperature.");
    vapour.declare(section, "In a moist run, this formula gives the mixing ratio of water vapour.");
    sea_level_pressure.declare(
        section, "This formula of the place alone gives the pressure at z = 0, in Pa. Empty means 1e5.");
    theta_perturbation.declare(section, "This formula is added to θ at a fixed pressure, in K.");
    exner_perturbation.declare(section, "This formula is added to the Exner pressure.");
    u.declare(section, "This formula gives the eastward wind, or that along x, in m/s. Empty means zero.");
    v.declare(section, "This formula gives the northward wind, or that along y, in m/s.");
    w.declare(section, "This formula gives the upward wind, in m/s.");
    ground.declare(section, "This formula of the place alone gives the height of the ground, in m.");
    section.add_path(
        "Orography file", ground_request.file,
        "This file gives the ground instead. On the sphere it is a global field, such as data/etopo5.nc, "
        "which is cut off at sea level; a region takes any map, GeoTIFF too. In a box it is a table of x and "
        "height in m, or with Orography "
        "centre a longitude-latitude field of any region.");
    section.add("Orography centre", ground_centre,
                "A box is cut out of the Orography file around this longitude and latitude, in degrees and "
                "with a comma between.");
    section.add("Orography margin", ground_margin, not_negative,
                "Within this distance of the box's sides, in m, that ground sinks to sea level, so that "
                "periodic sides meet.");
    section.add("Orography variable", ground_request.variable,
                "The ground has this name in the file. If it is empty, the usual names are tried.");
    section.add(
        "Orography smoothing", ground_smoothing, Range{0, 100},
        "The file's field is smoothed by a Gaussian of this standard deviation, in distances between nodes.");
    land.declare(section,
                 "This formula of the place alone tells the physics what share of the ground is land.");
    ground_temperature.declare(
        section,
        "This formula of the place alone tells the physics the temperature of the ground or the sea, in K.");
    section.add("Geostrophic u", geostrophic.u, any_number,
                "In a rotating box, a fixed pressure gradient balances this wind along x, in m/s.");
    section.add("Geostrophic v", geostrophic.v, any_number,
                "In a rotating box, a fixed pressure gradient balances this wind along y, in m/s.");
    section.add("Hydrostatic start", is_balanced,
                "If true, each column, anomalies included, is put into the balance of the model's own "
                "levels, with a wind that follows them. Air at rest over mountains needs it.");
    section.add("Prescribed wind", is_prescribed,
                "If true, u, v and w hold at all times t, and only the tracers move.");
    section.add("Exact solution", is_exact,
                "If true, the formulas hold at all times t, and errors are measured against them.");
  }

  Settings defaults() const override { return sphere_defaults(8, "1 h", "1 day", "6 h"); }

  std::string reason_to_ignore(const std::string &path, const Parameters &parameters) const override
  {
    const auto is_among = [&](std::initializer_list<const char *> names) {
      return std::any_of(names.begin(), names.end(),
                         [&](const char *name) { return path == text(section_path, '/', name); });
    };
    if (path.rfind(section_path, 0) != 0)
      return {};
    const bool in_box = parameters.value("Mesh/Type") == "box";
    if (is_among({"Geostrophic u", "Geostrophic v", "Orography centre", "Orography margin"}) && !in_box)
      return "the mesh is not a box";
    if (is_among({"Geostrophic u", "Geostrophic v"}) &&
        read_number(parameters.value("Atmosphere/Coriolis parameter")) == 0)
      return "Atmosphere/Coriolis parameter is 0";
    if (is_among({"w"}) && is_balanced && !is_prescribed && !is_exact)
      return "Hydrostatic start lets the wind follow the levels";
    if (is_among({"Land fraction", "Surface temperature"}) &&
        trimmed(parameters.value("Physics/Schemes")).empty())
      return "Physics/Schemes is empty";
    if (is_among({"Orography variable", "Orography smoothing", "Orography centre", "Orography margin"}) &&
        ground_request.file.empty())
      return "Orography file is empty";
    if (is_among({"Orography variable", "Orography smoothing", "Orography margin"}) && in_box &&
        ground_centre.empty())
      return "without an Orography centre, the file is a table";
    return {};
  }

  void confine(const Setting &setting) override { region = setting.region; }

  void initialize(const CaseContext &given) override
  {
    context = given;
    refuse_contradictions();
    const std::string first = context.in_box ? "x" : "lon";
    const std::string second = context.in_box ? "y" : "lat";
    for (FormulaParameter *parameter :
         {&temperature, &theta, &vapour, &theta_perturbation, &exner_perturbation, &u, &v, &w})
      parameter->parse(section_path, {first, second, "z", "t"});
    for (FormulaParameter *parameter : {&sea_level_pressure, &ground, &land, &ground_temperature})
      parameter->parse(section_path, {first, second});
    read_ground();
  }

  AirValues state(const Location &location, double z, double time) const override
  {
    const auto [a, b] = coordinates(location);
    AirValues values = undisturbed(a, b, z, time);
    values.theta += theta_perturbation({a, b, z, time});
    values.exner += exner_perturbation({a, b, z, time});
    return values;
  }

  AirValues background(const Location &location, double z) const override
  {
    const auto [a, b] = coordinates(location);
    return undisturbed(a, b, z, 0);
  }

  bool background_changes() const override
  {
    const std::array all{&temperature, &theta, &vapour, &theta_perturbation, &exner_perturbation, &u, &v, &w};
    return std::any_of(all.begin(), all.end(),
                       [](const FormulaParameter *parameter) { return uses_time(*parameter); });
  }

  /// A perturbation counts only if it changes, and else is a part of the start alone.
  AirValues background_at(const Location &location, double z, double time) const override
  {
    const auto [a, b] = coordinates(location);
    AirValues values = undisturbed(a, b, z, time);
    values.theta += uses_time(theta_perturbation) ? theta_perturbation({a, b, z, time}) : 0;
    values.exner += uses_time(exner_perturbation) ? exner_perturbation({a, b, z, time}) : 0;
    return values;
  }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double time) const override
  {
    const auto [a, b] = coordinates(location);
    if (!context.is_moist || (name != "vapour" && name != "cloud" && name != "rain"))
      return {};
    return name == "vapour" ? vapour_at(a, b, z, time) : 0;
  }

  double orography(const Location &location) const override
  {
    if (relief)
      return (*relief)(location.place);
    if (region_relief)
      return std::max((*region_relief)(location.place), 0.);
    if (terrain)
      return (*terrain)(location);
    const auto [a, b] = coordinates(location);
    return ridge ? (*ridge)(a) : ground({a, b});
  }

  double land_fraction(const Location &location) const override
  {
    const auto [a, b] = coordinates(location);
    const double share = land({a, b});
    require(share >= 0 && share <= 1, land, share, "a share from 0 to 1");
    return share;
  }

  std::optional<double> surface_temperature(const Location &location) const override
  {
    if (!ground_temperature.formula)
      return {};
    const auto [a, b] = coordinates(location);
    return kelvins(ground_temperature, {a, b});
  }

  Wind geostrophic_wind() const override { return geostrophic; }
  bool starts_hydrostatic() const override { return is_balanced; }
  bool prescribes_wind() const override { return is_prescribed; }
  bool has_exact_solution() const override { return is_exact; }

private:
  static bool uses_time(const FormulaParameter &parameter)
  {
    return parameter.formula && parameter.formula->uses("t");
  }

  static void require(bool holds, const FormulaParameter &parameter, double value, const char *wanted)
  {
    if (!holds)
      throw InputError(text(section_path, "/", parameter.name, " reaches ", value, ". Give ", wanted, "."));
  }

  static double kelvins(const FormulaParameter &parameter, std::initializer_list<double> variables)
  {
    const double value = parameter(variables);
    require(value > 50, parameter, value, "it in K, above 50 everywhere");
    return value;
  }

  void refuse_contradictions() const
  {
    if (!temperature.expression.empty() && !theta.expression.empty())
      throw InputError(text(section_path, " has both Temperature and Theta. Remove one of them."));
    if (!ground.expression.empty() && !ground_request.file.empty())
      throw InputError(text(section_path, " has both Orography and Orography file. Remove one of them."));
    if (!vapour.expression.empty() && !context.is_moist)
      throw InputError(text(section_path, "/Vapour is given, but the run is dry. Add a moist scheme, such ",
                            "as kessler, to Physics/Schemes."));
    if (is_balanced && !exner_perturbation.expression.empty())
      throw InputError(text(section_path, "/Hydrostatic start would undo the Exner perturbation. Remove one ",
                            "of them."));
  }

  void read_ground()
  {
    ridge.reset();
    relief.reset();
    terrain.reset();
    if (ground_request.file.empty())
      return;
    if (region) {
      region_relief =
          own_terrain(ground_request, interpolated(read_shipped_relief(*region, ground_smoothing, context)),
                      *region, ground_smoothing, context);
      return;
    }
    if (context.in_box && !ground_centre.empty()) {
      terrain.emplace(ground_request, read_place(ground_centre, text(section_path, "/Orography centre")),
                      ground_smoothing, ground_margin, context);
      return;
    }
    if (context.in_box) {
      ridge = read_ground_table(ground_request.file, context.width, text(section_path, "/Orography file"),
                                context.log);
      return;
    }
    FileField<GlobalField> field = read_global_field(ground_request);
    for (double &value : field.values)
      value = std::max(value, 0.);
    relief.emplace(field, ground_smoothing, context);
    if (context.log)
      context.log(text(field.report, "\nThe orography is ", relief->description(),
                       "; at the largest cells' size it reaches ", relief->greatest(), " m."));
  }

  std::pair<double, double> coordinates(const Location &location) const
  {
    if (context.in_box)
      return {location.x, location.y};
    return {location.place.longitude / radians_per_degree, location.place.latitude / radians_per_degree};
  }

  double vapour_at(double a, double b, double z, double time) const
  {
    const double value = vapour({a, b, z, time});
    require(value >= 0 && value <= 0.2, vapour, value, "it in kg/kg, from 0 to 0.2");
    return value;
  }

  AirValues undisturbed(double a, double b, double z, double time) const
  {
    const auto theta_at = [&](double height, double exner) {
      if (temperature.formula)
        return kelvins(temperature, {a, b, height, time}) / exner;
      return theta.formula ? kelvins(theta, {a, b, height, time}) : context.reference.theta(height);
    };
    double exner = 1;
    if (sea_level_pressure.formula) {
      const double pressure = sea_level_pressure({a, b});
      require(pressure > 2000, sea_level_pressure, pressure, "it in Pa, above 2000 everywhere");
      exner = exner_at(pressure);
    }
    if (temperature.formula || theta.formula || vapour.formula) {
      const HydrostaticColumn column{context.planet.gravity, [&](double height, double at_exner) {
                                       return theta_at(height, at_exner) *
                                              water::density_factor(vapour_at(a, b, height, time), 0.);
                                     }};
      // Steps of round lengths meet the kinks that users put at round heights.
      exner = column.exner(z, 0, exner, context.height > 10000 ? 500 : context.height > 2000 ? 250 : 50);
    } else
      exner += context.reference.exner(z) - 1;
    return {exner, theta_at(z, exner), {u({a, b, z, time}), v({a, b, z, time})}, w({a, b, z, time})};
  }

  FormulaParameter temperature{"Temperature", ""};
  FormulaParameter theta{"Theta", ""};
  FormulaParameter vapour{"Vapour", ""};
  FormulaParameter sea_level_pressure{"Sea-level pressure", ""};
  FormulaParameter theta_perturbation{"Theta perturbation", ""};
  FormulaParameter exner_perturbation{"Exner perturbation", ""};
  FormulaParameter u{"u", ""};
  FormulaParameter v{"v", ""};
  FormulaParameter w{"w", ""};
  FormulaParameter ground{"Orography", ""};
  FormulaParameter land{"Land fraction", ""};
  FormulaParameter ground_temperature{"Surface temperature", ""};
  FieldRequest ground_request{"", "", Quantity::relief};
  double ground_smoothing = 1.4;
  std::string ground_centre;
  double ground_margin = 20e3;
  Wind geostrophic;
  bool is_balanced = false;
  bool is_prescribed = false;
  bool is_exact = false;
  CaseContext context;
  std::optional<CubicSpline> ridge;
  std::optional<SmoothedMap> relief;
  std::optional<BoxTerrain> terrain;
  std::optional<Region> region;
  std::optional<RegionMap> region_relief;
};

const RegisterCase<Expression3D> registration("expression-3d",
                                              "Air, wind and orography as formulas (3D sphere or box)");
} // namespace
} // namespace bora::internal
