#include <bora/base/errors.h>
#include <bora/cases/case.h>
#include <bora/physics/block_physics.h>

#include "cases/support/default_settings.h"
#include "cases/support/formula_parameter.h"
#include "cases/support/hydrostatics.h"
#include "cases/support/require_moisture.h"
#include "dates_and_units/date_text.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Lets a profile move with the vertical wind: each level takes the value from where its air came. That is
/// stable at any step, and brings in nothing new at the ends.
void subside(const ColumnBlock &block, int i, const std::vector<double> &rise, BlockView<double> field)
{
  std::vector<double> old(block.n_levels);
  for (int k = 0; k < block.n_levels; ++k)
    old[k] = field(k, i);
  for (int k = 0; k < block.n_levels; ++k) {
    const double origin = block.z(k, i) - rise[k];
    int below = 0;
    while (below + 2 < block.n_levels && block.z(below + 1, i) <= origin)
      ++below;
    const double share =
        std::clamp((origin - block.z(below, i)) / (block.z(below + 1, i) - block.z(below, i)), 0., 1.);
    field(k, i) = (1 - share) * old[below] + share * old[below + 1];
  }
}

/**
 * One column under a prescribed forcing, for work on physics schemes.
 *
 * It is one cell, so wide that the wind never feels its walls. The schemes thus meet the same dynamics as
 * in a forecast: heated air expands, and the column keeps its mass and its water.
 */
class SingleColumn : public Case, public AtmosphereProblem, public BlockPhysics
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Single column");
    section.add("Longitude", longitude, any_number, "The column stands at this longitude, in degrees.");
    section.add("Latitude", latitude, Range{-90, 90},
                "It stands at this latitude, in degrees, which gives the Coriolis parameter.");
    section.add("Date", date, "The run starts at this date and time (UTC).");
    section.add("Land fraction", land, Range{0, 1}, "This share of the ground is land.");
    section.add("Surface pressure", surface_pressure, Range{300, 1200},
                "The ground has this pressure at the start, in hPa.");
    theta.declare(section,
                  "This formula of the height z in m gives the initial potential temperature, in K.");
    vapour.declare(section, "This formula of z gives the initial mixing ratio of vapour in a moist run.");
    u.declare(section, "This formula of z gives the initial eastward wind, in m/s.");
    v.declare(section, "This formula of z gives the initial northward wind, in m/s.");
    geostrophic_u.declare(
        section, "The wind turns about this eastward one, in m/s. It is a formula of z and the time t in s.");
    geostrophic_v.declare(section, "The wind turns about this northward one, a formula of z and t in m/s.");
    vertical_wind.declare(
        section, "This upward wind, a formula of z and t in m/s, carries θ, the wind and the vapour.");
    heating.declare(section, "θ rises at this rate, a formula of z and t in K/s.");
    moistening.declare(section, "The vapour rises at this rate, a formula of z and t in 1/s.");
    ground_temperature.declare(section, "This formula of t gives the temperature of the ground, in K.");
    sensible_flux.declare(section,
                          "The lowest level gets this heat from the ground, a formula of t in W/m².");
    latent_flux.declare(section, "The lowest level gets vapour of this latent heat, a formula of t in W/m².");
  }

  Settings defaults() const override
  {
    return box_defaults(
        {1, 1, "1, 1", "walls", "1, 1, 120"}, "30 min", "10 days", "3 h",
        column_defaults({30000, 10, 3, 40, "troposphere", 288},
                        {{"Mesh/Width", "1e15"},
                         {"Mesh/Length", "1e15"},
                         {"Discretization/Pressure degree", "1"},
                         {"Physics/Schemes",
                          "surface-fluxes, mixing, radiative-cooling, convective-adjustment, condensation"},
                         {"Output/Variables", "+theta, +temperature, +pressure"},
                         {"Output/VTU", "false"}}));
  }

  void initialize(const CaseContext &context) override
  {
    const std::string path = "Case/Single column";
    for (FormulaParameter *initial : {&theta, &vapour, &u, &v})
      initial->parse(path, {"z"});
    for (FormulaParameter *forcing : {&geostrophic_u, &geostrophic_v, &vertical_wind, &heating, &moistening})
      forcing->parse(path, {"z", "t"});
    for (FormulaParameter *of_ground : {&ground_temperature, &sensible_flux, &latent_flux})
      of_ground->parse(path, {"t"});
    if (moistening.formula || latent_flux.formula)
      require_moisture(context, "single-column with a source of water", "vapour", "condensation");
    start = date_parameter(date, path + "/Date").value_or(DateChoice()).date;
    if (!Calendar().seconds(start))
      throw InputError(text(path, "/Date: There is no day ", start.spelled(), ". Give a real one."));
    is_moist = context.is_moist && std::count(context.tracers.begin(), context.tracers.end(), "vapour") > 0;
    coriolis = 2 * context.planet.rotation_rate * std::sin(latitude * radians_per_degree);
    const HydrostaticColumn column{context.planet.gravity, [this](double z, double /*exner*/) {
                                     return theta({z}) *
                                            water::density_factor(is_moist ? vapour({z}) : 0, 0.);
                                   }};
    exner = column.tabulate(context.height, 20);
  }

  std::string start_date() const override { return start.spelled(); }

  AirValues state(const Location & /*location*/, double z, double /*time*/) const override
  {
    return {exner(z) + exner_at(100 * surface_pressure) - 1, theta({z}), {u({z}), v({z})}};
  }

  std::optional<double> tracer(const std::string &name, const Location & /*location*/, double z,
                               double /*time*/) const override
  {
    return name == "vapour" && is_moist ? std::optional(vapour({z})) : std::nullopt;
  }

  std::optional<double> surface_temperature(const Location & /*location*/) const override
  {
    return ground_temperature.formula ? std::optional(ground_temperature({0})) : std::nullopt;
  }

  double land_fraction(const Location & /*location*/) const override { return land; }
  Place place_of_box() const override
  {
    return {longitude * radians_per_degree, latitude * radians_per_degree};
  }
  bool fits_sphere() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

  void advance(ColumnBlock &block, double step) const override
  {
    const Forcing forcing = forcing_of(block, step);
    for (int i = 0; i < block.n_columns; ++i) {
      block.surface_temperature[i] = forcing.ground_temperature;
      if (hands_over_fluxes(block)) {
        block.heat_flux[i] = sensible_flux({block.time + step / 2});
        block.vapour_flux[i] = latent_flux({block.time + step / 2}) / water::constant_latent_heat;
      }
      force_wind(block, i, forcing, step);
      force_scalar(block, i, forcing.rise, forcing.warming, block.write("theta"));
      if (is_moist)
        force_vapour(block, i, forcing);
    }
  }

private:
  /// What one step brings, level by level.
  struct Forcing
  {
    std::vector<Wind> geostrophic;
    std::vector<double> rise, warming, moistening;
    double ground_temperature;
  };

  /// The scheme boundary-layer must know the ground's fluxes, and applies them itself.
  bool hands_over_fluxes(const ColumnBlock &block) const
  {
    return (sensible_flux.formula || latent_flux.formula) && block.has("convective_velocity");
  }

  Forcing forcing_of(const ColumnBlock &block, double step) const
  {
    const double t = block.time + step / 2;
    Forcing forcing{{}, {}, {}, {}, ground_temperature({t})};
    for (int k = 0; k < block.n_levels; ++k) {
      const double z = block.z(k, 0);
      forcing.geostrophic.push_back({geostrophic_u({z, t}), geostrophic_v({z, t})});
      forcing.rise.push_back(step * vertical_wind({z, t}));
      forcing.warming.push_back(step * heating({z, t}));
      forcing.moistening.push_back(step * moistening({z, t}));
    }
    if (hands_over_fluxes(block))
      return forcing;
    forcing.warming[0] += step * sensible_flux({t}) / (air::cp * block.exner(0, 0) * block.mass(0, 0));
    forcing.moistening[0] += step * latent_flux({t}) / (water::constant_latent_heat * block.mass(0, 0));
    return forcing;
  }

  void force_scalar(const ColumnBlock &block, int i, const std::vector<double> &rise,
                    const std::vector<double> &gain, BlockView<double> field) const
  {
    if (vertical_wind.formula)
      subside(block, i, rise, field);
    for (std::size_t k = 0; k < gain.size(); ++k)
      field(static_cast<int>(k), i) += gain[k];
  }

  void force_wind(ColumnBlock &block, int i, const Forcing &forcing, double step) const
  {
    const BlockView<double> east = block.write("u");
    const BlockView<double> north = block.write("v");
    force_scalar(block, i, forcing.rise, {}, east);
    force_scalar(block, i, forcing.rise, {}, north);
    const double cosine = std::cos(coriolis * step);
    const double sine = std::sin(coriolis * step);
    for (int k = 0; k < block.n_levels; ++k) {
      const Wind excess{east(k, i) - forcing.geostrophic[k].u, north(k, i) - forcing.geostrophic[k].v};
      east(k, i) = forcing.geostrophic[k].u + cosine * excess.u + sine * excess.v;
      north(k, i) = forcing.geostrophic[k].v + cosine * excess.v - sine * excess.u;
    }
  }

  /// All that it adds counts as evaporation, so that the budget of water still tests the schemes.
  void force_vapour(ColumnBlock &block, int i, const Forcing &forcing) const
  {
    const BlockView<double> water = block.write("vapour");
    for (int k = 0; k < block.n_levels; ++k)
      block.evaporation[i] -= block.mass(k, i) * water(k, i);
    force_scalar(block, i, forcing.rise, forcing.moistening, water);
    for (int k = 0; k < block.n_levels; ++k) {
      water(k, i) = std::max(water(k, i), 0.);
      block.evaporation[i] += block.mass(k, i) * water(k, i);
    }
  }

  double longitude = 0;
  double latitude = 15;
  std::string date = "2000-01-01 00:00";
  double land = 0;
  double surface_pressure = 1000;
  FormulaParameter theta{"Theta", "max(299 + 0.0036*z, 349*exp((z - 14000)/20500))"};
  FormulaParameter vapour{"Vapour", "0.016*exp(-z/2500 - (z/9000)^2)"};
  FormulaParameter u{"u", "-6"};
  FormulaParameter v{"v", ""};
  FormulaParameter geostrophic_u{"Geostrophic u", "-6"};
  FormulaParameter geostrophic_v{"Geostrophic v", ""};
  FormulaParameter vertical_wind{"Vertical wind", ""};
  FormulaParameter heating{"Heating", ""};
  FormulaParameter moistening{"Moistening", ""};
  FormulaParameter ground_temperature{"Surface temperature", "300"};
  FormulaParameter sensible_flux{"Sensible heat flux", ""};
  FormulaParameter latent_flux{"Latent heat flux", ""};

  Date start;
  bool is_moist = false;
  double coriolis = 0;
  CubicSpline exner;
};

const RegisterCase<SingleColumn>
    registration("single-column", "One column under a prescribed forcing, for physics schemes (3D box)");
} // namespace
} // namespace bora::internal
