#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "numerics/cubic_spline.h"

namespace bora::internal
{
namespace
{
/// A barotropically unstable jet (Galewsky et al. 2004).
class Galewsky : public Case, public ShallowWaterProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Galewsky");
    section.add("Wind speed", speed, any_number, "The jet's core has this speed, in m/s.");
    section.add("Perturbation height", bump_height, any_number,
                "The bump that triggers the instability is this high, in m. With 0 the jet is steady.");
  }

  Settings defaults() const override { return sphere_defaults(16, "900 s", "6 days", "12 h"); }

  /// Integrates the balance across the jet with Simpson's rule.
  void initialize(const CaseContext &context) override
  {
    planet = context.planet;
    constexpr int intervals = 2000;
    constexpr double step = (north - south) / intervals;
    constexpr double mean_depth = 10000;
    std::vector<double> latitudes{south};
    std::vector<double> rises{0};
    southern_height = mean_depth;
    for (int i = 1; i <= intervals; ++i) {
      const double end = south + i * step;
      rises.push_back(rises.back() + step / 6 * (slope(end - step) + 4 * slope(end - step / 2) + slope(end)));
      latitudes.push_back(end);
      // The area mean of the rise, by parts. The trapezoidal rule is exact to round-off for so flat ends.
      southern_height -= step * slope(end) * (1 - std::sin(end)) / 2;
    }
    rise = CubicSpline(latitudes, rises);
  }

  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    const double x = 3 * std::remainder(place.longitude, 2 * pi);
    const double y = 15 * (place.latitude - pi / 4);
    const double bump = bump_height * std::cos(place.latitude) * std::exp(-x * x - y * y);
    return {southern_height + rise(place.latitude) + bump, {jet(place.latitude), 0}};
  }

  bool has_exact_solution() const override { return bump_height == 0; }

private:
  static constexpr double south = pi / 7;
  static constexpr double north = pi / 2 - south;

  double jet(double latitude) const
  {
    if (latitude <= south || latitude >= north)
      return 0;
    return speed *
           std::exp(4 / ((north - south) * (north - south)) + 1 / ((latitude - south) * (latitude - north)));
  }

  /// The derivative of the balanced surface height by latitude.
  double slope(double latitude) const
  {
    const double u = jet(latitude);
    return -u * (2 * planet.rotation_rate * planet.radius * std::sin(latitude) + u * std::tan(latitude)) /
           planet.gravity;
  }

  double speed = 80;
  double bump_height = 120;
  double southern_height = 0;
  CubicSpline rise;
  Planet planet;
};

const RegisterCase<Galewsky> registration("galewsky",
                                          "An unstable mid-latitude jet that rolls up into vortices");
} // namespace
} // namespace bora::internal
