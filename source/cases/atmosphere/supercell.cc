#include <bora/physics/water.h>

#include "cases/support/default_settings.h"
#include "cases/support/hydrostatics.h"
#include "cases/support/require_moisture.h"
#include "cases/support/weisman_klemp.h"
#include "numerics/great_circle.h"
#include "physics/schemes/tetens.h"

namespace bora::internal
{
namespace
{
/// A thunderstorm in a sheared wind that splits in two (Klemp et al. 2015; DCMIP 2016, test 3).
class Supercell : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Supercell");
    section.add("Amplitude", amplitude, any_number,
                "The bubble that starts the storm is this much warmer, in K.");
    section.add("Radius", radius, positive, "The bubble has this horizontal radius, in m.");
    section.add("Shear", shear, Range{-100, 100},
                "The wind grows by this much over the lowest 6 km, in m/s.");
    section.add("Most vapour", most_vapour, Range{0, 0.1},
                "The vapour has this mixing ratio near the ground.");
  }

  Settings defaults() const override
  {
    // In a much smaller box the air that sinks around the storms chokes them.
    return box_defaults(
        {120000, 120000, "20, 20", "periodic", "120, 120, 40"}, "30 s", "90 min", "15 min",
        column_defaults({20000, 6, 3, 2, "troposphere", 300}, {{"Discretization/Precision", "single"},
                                                               {"Transport/Splitting", "alternating"},
                                                               {"Solver/Tolerance", "3e-2"},
                                                               {"Adaptivity/Tolerance", "0.08"},
                                                               {"Output/Single precision", "true"},
                                                               {"Atmosphere/Viscosity", "500"},
                                                               {"Atmosphere/Diffusivity", "1500"},
                                                               {"Physics/Schemes", "kessler"},
                                                               {"Physics/Heat capacities", "dry"}}));
  }

  void initialize(const CaseContext &context) override
  {
    require_moisture(context, "supercell", "vapour", "kessler");
    in_box = context.in_box;
    planet = context.planet;
    if (!in_box && planet.rotation_rate != 0)
      throw InputError("On the sphere the case supercell needs a small planet at rest. Set Planet/Rotation "
                       "rate = 0 and Planet/Radius = 53093.5.");
    centre = {{}, context.width / 2, context.length / 2};
    const HydrostaticColumn column{planet.gravity,
                                   [this](double z, double exner) { return density_theta(z, exner); }};
    sounding = column.tabulate(context.height + 200, 25);
  }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    AirValues values = background(location, z);
    const double distance = in_box ? std::hypot(location.x - centre.x, location.y - centre.y)
                                   : planet.radius * angle_between(location.place, {});
    if (const double r = std::hypot(distance / radius, z / 1500 - 1); r < 1)
      values.theta += amplitude * std::pow(std::cos(pi * r / 2), 2);
    return values;
  }

  AirValues background(const Location &location, double z) const override
  {
    // On the sphere the isobars sink toward the poles, by dz = -U² d(sin²φ)/2g. That is a few metres, so the
    // midpoint rule finds an isobar's height on the equator, and a difference its distance from the next.
    const double latitude = in_box ? 0 : location.place.latitude;
    const double sinking = std::pow(std::sin(latitude), 2) / (2 * planet.gravity);
    const auto on_equator = [&](double height) {
      return height + sinking * std::pow(wind(height + sinking * std::pow(wind(height), 2) / 2), 2);
    };
    const double height = on_equator(z);
    const double exner = sounding(height);
    const double spread = on_equator(z + 0.5) - on_equator(z - 0.5);
    return {exner,
            density_theta(height, exner) / spread / water::density_factor(vapour(z, sounding(z)), 0.),
            {wind(z) * std::cos(latitude), 0}};
  }

  std::optional<double> tracer(const std::string &name, const Location & /*location*/, double z,
                               double /*time*/) const override
  {
    if (name == "vapour")
      return vapour(z, sounding(z));
    return name == "cloud" || name == "rain" ? std::optional(0.) : std::nullopt;
  }

  bool starts_hydrostatic() const override { return true; }

private:
  double theta(double z) const { return weisman_klemp::theta(z, planet.gravity); }

  double vapour(double z, double exner) const
  {
    return weisman_klemp::humidity(z) *
           std::min(tetens.mixing_ratio(theta(z) * exner, pressure_at(exner)), most_vapour);
  }

  double density_theta(double z, double exner) const
  {
    return theta(z) * water::density_factor(vapour(z, exner), 0.);
  }

  /// Half the shear is subtracted, so that the storms stay nearly in place.
  double wind(double z) const
  {
    const double s = z / 5000;
    return shear * ((s < 0.8 ? s : s < 1.2 ? 3 * s - 0.8 - 1.25 * s * s : 1) - 0.5);
  }

  double amplitude = 3;
  double radius = 10000;
  double shear = 30;
  double most_vapour = 0.014;
  bool in_box = true;
  Planet planet;
  Location centre;
  CubicSpline sounding; ///< Π in the box, or on the equator.
};

const RegisterCase<Supercell> registration("supercell",
                                           "A thunderstorm that splits in two (3D box or sphere)");
} // namespace
} // namespace bora::internal
