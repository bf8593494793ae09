#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "cases/support/solid_body_flow.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Zonal flow that meets a conical mountain (Williamson et al. 1992, case 5).
class Williamson5 : public Case, public ShallowWaterProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Williamson5");
    section.add("Wind speed", speed, any_number, "The wind has this speed on the equator, in m/s.");
    section.add("Mountain height", height, any_number, "The summit is this high, in m.");
    section.add("Mountain longitude", longitude, Range{-360, 360},
                "The summit lies at this longitude, in degrees east.");
    section.add("Mountain latitude", latitude, Range{-90, 90},
                "The summit lies at this latitude, in degrees north.");
  }

  Settings defaults() const override { return sphere_defaults(8, "1800 s", "15 days", "1 day"); }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    constexpr double equatorial_height = 5960;
    const SolidBodyFlow flow(speed, 0);
    return {equatorial_height - flow.surface_drop(place, planet), flow.wind(place)};
  }

  double orography(const Place &place) const override
  {
    // The case measures distance in the longitude-latitude plane, not on the sphere.
    constexpr double radius = pi / 9;
    const double distance =
        std::hypot(std::remainder(place.longitude - longitude * radians_per_degree, 2 * pi),
                   place.latitude - latitude * radians_per_degree);
    return height * std::max(0., 1 - distance / radius);
  }

private:
  double speed = 20;
  double height = 2000;
  double longitude = 270;
  double latitude = 30;
  Planet planet;
};

const RegisterCase<Williamson5> registration("williamson5", "Zonal flow over an isolated mountain");
} // namespace
} // namespace bora::internal
