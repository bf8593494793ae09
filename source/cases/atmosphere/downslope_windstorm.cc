#include <bora/base/errors.h>
#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "cases/support/hydrostatics.h"
#include "input/table_input.h"

namespace bora::internal
{
namespace
{
/// An idealized winter profile with what a windstorm needs: a stable layer just above the crest, a jet under
/// the tropopause, and a critical level at 21 km. It is not the observed one.
AirProfile idealized_profile()
{
  return {{0, 1800, 4300, 9500, 12000, 16000, 21000, 25000, 50000},
          {292, 296, 313, 324, 362, 433, 542, 648, 1990},
          {8, 17, 30, 45, 32, 20, 0, -4, -4}};
}

/// Breaking waves and a hydraulic jump in the lee of the ridge of Doyle et al. (2000).
class DownslopeWindstorm : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Downslope windstorm");
    section.add("Mountain height", height, any_number, "The ridge is this high, in m.");
    section.add("Half-width", half_width, positive, "The ridge has this half-width, in m.");
    section.add("Surface pressure", surface_pressure, Range{500, 1100},
                "The plain has this pressure, in hPa.");
    section.add_path(
        "Sounding file", file,
        "This table gives the air upstream, under the headings height (m), theta (K) and u (m/s). Its "
        "first row stands on the plain. If it is empty, the profile is an idealized one.");
  }

  Settings defaults() const override
  {
    return box_defaults(
        {220000, 5000, "44, 1", "periodic", "220, 1, 100"}, "45 s", "3 h", "30 min",
        column_defaults({25000, 20, 3, 2, "troposphere", 288}, {{"Mesh/Sides in y", "walls"},
                                                                {"Physics/Schemes", "turbulence"},
                                                                {"Atmosphere/Absorbing top/Depth", "4000"},
                                                                {"Atmosphere/Sponge/Side width", "25000"},
                                                                {"Atmosphere/Sponge/Sides in y", "false"},
                                                                {"Atmosphere/Sponge/Rate", "0.01"}}));
  }

  void initialize(const CaseContext &context) override
  {
    AirProfile profile = file.empty() ? idealized_profile() : read_air_profile(file);
    const double plain = profile.heights.front();
    for (double &z : profile.heights)
      z -= plain;
    if (profile.heights.back() < context.height)
      throw InputError(text("The windstorm's sounding ends ", profile.heights.back(),
                            " m above its first row, under the lid at ", context.height,
                            " m. Lower Vertical/Lid, or give a taller Sounding file."));
    theta = CubicSpline(profile.heights, profile.theta, monotone_slopes(profile.heights, profile.theta));
    wind = CubicSpline(profile.heights, profile.u, monotone_slopes(profile.heights, profile.u));
    const HydrostaticColumn column{context.planet.gravity,
                                   [this](double z, double /*exner*/) { return theta(z); }};
    exner = column.tabulate(context.height, 50);
    crest = 0.45 * context.width;
  }

  AirValues state(const Location & /*location*/, double z, double /*time*/) const override
  {
    return {exner(z) + exner_at(100 * surface_pressure) - 1, theta(z), {wind(z), 0}};
  }

  double orography(const Location &location) const override
  {
    return height / (1 + std::pow((location.x - crest) / half_width, 2));
  }

  bool fits_sphere() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

private:
  double height = 2000;
  double half_width = 10000;
  double surface_pressure = 850;
  std::string file;
  double crest = 0;
  CubicSpline theta;
  CubicSpline wind;
  CubicSpline exner;
};

const RegisterCase<DownslopeWindstorm> registration("downslope-windstorm",
                                                    "Breaking waves and a windstorm behind a ridge (3D box)");
} // namespace
} // namespace bora::internal
