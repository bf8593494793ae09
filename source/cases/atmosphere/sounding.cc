#include <bora/base/errors.h>
#include <bora/physics/water.h>

#include "cases/support/conditional_parameters.h"
#include "cases/support/default_settings.h"
#include "cases/support/environment.h"
#include "cases/support/hydrostatics.h"
#include "cases/support/storm_trigger.h"
#include "cases/support/weisman_klemp.h"
#include "files/input_file.h"
#include "text/encoding.h"

namespace bora::internal
{
namespace
{
/// Storms in air that one sounding describes.
class SoundingCase : public Case, public AtmosphereProblem, public ConditionalParameters
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Sounding");
    section.add_path("File", file,
                     "This is the University of Wyoming's text, page or CSV, or the input_sounding of WRF or "
                     "CM1. Without it, the air is Weisman and Klemp's.");
    section.add("Continue upward", continues_upward,
                "If true, a sounding that ends below the lid goes on with its last temperature and wind.");
    section.add_choice("Hodograph", hodograph, {"curved", "straight"},
                       "The built-in wind rises along x from rest at the ground. If it is curved, it turns "
                       "through a quarter circle in the lowest third of the shear.");
    section.add("Shear", shear, {-100, 100}, "The built-in wind along x reaches this speed, in m/s.");
    section.add("Shear depth", shear_depth, positive, "It is constant above this height, in m.");
    section.add("Most vapour", most_vapour, {0, 0.1},
                "The built-in air has this mixing ratio near the ground.");
    trigger.declare(section);
  }

  Settings defaults() const override
  {
    Settings settings = box_defaults(
        {120000, 120000, "24, 24", "open", "120, 120, 36"}, "30 s", "2 h", "15 min",
        column_defaults({18000, 8, 3, 3, "troposphere", 300}, {{"Discretization/Precision", "single"},
                                                               {"Transport/Splitting", "alternating"},
                                                               {"Solver/Tolerance", "1e-2"},
                                                               {"Adaptivity/Tolerance", "0.08"},
                                                               {"Atmosphere/Absorbing top/Depth", "4000"},
                                                               {"Frame/Motion", "follow"},
                                                               {"Physics/Schemes", "kessler, turbulence"},
                                                               {"Physics/Helicity swath", "true"},
                                                               {"Output/Single precision", "true"}}));
    for (const auto &setting : trigger.defaults())
      settings.push_back(setting);
    return settings;
  }

  std::string reason_to_ignore(const std::string &path, const Parameters & /*parameters*/) const override
  {
    const std::string section = "Case/Sounding/";
    const std::string name = path.rfind(section, 0) == 0 ? path.substr(section.size()) : "";
    if (!file.empty() && (name == "Hodograph" || name.rfind("Shear", 0) == 0 || name == "Most vapour"))
      return "the air comes from Case/Sounding/File";
    return file.empty() && name == "Continue upward" ? "Case/Sounding/File is empty"
                                                     : trigger.reason_to_ignore(name);
  }

  void initialize(const CaseContext &context) override
  {
    const SoundingRows sounding =
        file.empty() ? built_in(context) : SoundingRows(decoded_text(read_bytes(file), file), file);
    environment.emplace(sounding, Environment::Setting{context.height, context.planet.gravity,
                                                       context.is_moist, continues_upward});
    trigger.initialize(context);
    if (!context.log)
      return;
    context.log(environment->described());
    if (const double vapour = environment->vapour(0);
        vapour > 0 && vapour < 5e-5 && environment->air(0).theta > 270)
      context.log(text("Warning: The sounding has only ", 1000 * vapour, " g/kg of vapour at the ground. ",
                       "Check that its mixing ratios are in g/kg."));
  }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    AirValues values = environment->air(z);
    values.theta += trigger(location, z);
    return values;
  }

  AirValues background(const Location & /*location*/, double z) const override { return environment->air(z); }

  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double /*time*/) const override
  {
    if (name != "vapour")
      return {};
    // The trigger keeps the relative humidity. So a warm one breaks a stronger cap, and a cold one is no
    // cloud.
    const double change = trigger(location, z);
    if (change == 0)
      return environment->vapour(z);
    const AirValues air = environment->air(z);
    return environment->vapour(z) * water::saturation_pressure((air.theta + change) * air.exner) /
           water::saturation_pressure(air.theta * air.exner);
  }

  std::optional<double> surface_temperature(const Location & /*location*/) const override
  {
    return environment->air(0).theta * environment->air(0).exner;
  }

  bool fits_sphere() const override { return false; }
  bool starts_hydrostatic() const override { return true; }
  bool is_own_reference() const override { return true; }

private:
  enum class Hodograph
  {
    curved,
    straight
  };

  /// The curved one is Weisman and Rotunno's (2000).
  Wind built_in_wind(double z) const
  {
    const double s = 3 * std::min(z / shear_depth, 1.);
    if (hodograph == Hodograph::straight)
      return {shear * s / 3, 0};
    const double radius = 7. / 31 * shear;
    const double angle = pi / 2 * std::min(s, 1.);
    return {radius * (1 - std::cos(angle)) + (shear - radius) * std::max(s - 1, 0.) / 2,
            radius * std::sin(angle)};
  }

  SoundingRows built_in(const CaseContext &context) const
  {
    const double gravity = context.planet.gravity;
    const auto vapour = [&](double z, double exner) {
      const double saturated =
          water::saturation_mixing_ratio(weisman_klemp::theta(z, gravity) * exner, pressure_at(exner));
      return std::min(weisman_klemp::humidity(z) * saturated, most_vapour);
    };
    constexpr double step = 25; // m
    const CubicSpline exner = HydrostaticColumn{
        gravity, [&](double z, double at) {
          return weisman_klemp::theta(z, gravity) * water::density_factor(vapour(z, at), 0.);
        }}.tabulate(context.height, step);
    SoundingRows sounding("The built-in sounding", air::surface_pressure);
    for (int k = 0; (k - 1) * step < context.height; ++k) {
      const double z = k * step;
      sounding.rows.push_back({k + 1, z, weisman_klemp::theta(z, gravity), vapour(z, exner(z)),
                               built_in_wind(z).u, built_in_wind(z).v});
    }
    return sounding;
  }

  std::string file;
  bool continues_upward = false;
  Hodograph hodograph = Hodograph::curved;
  double shear = 31;
  double shear_depth = 6000;
  double most_vapour = 0.014;
  StormTrigger trigger;
  std::optional<Environment> environment;
};

const RegisterCase<SoundingCase> registration("sounding", "Storms in the air of your own sounding (3D box)");
} // namespace
} // namespace bora::internal
