#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A geostrophic flow across both poles (McDonald and Bates 1989).
class McDonaldBates : public Case, public ShallowWaterProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    cases.subsection("McDonald-Bates")
        .add("Wind speed", speed, any_number, "The wind has this speed at the poles, in m/s.");
  }

  Settings defaults() const override { return sphere_defaults(8, "1800 s", "10 days", "1 day"); }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    constexpr double mean_geopotential = 5.768e4;
    const double s = std::sin(place.latitude);
    const double c = std::cos(place.latitude);
    const double wave = speed * std::sin(place.longitude);
    return {(mean_geopotential + 2 * planet.rotation_rate * planet.radius * wave * s * s * s * c) /
                planet.gravity,
            {-wave * s * (4 * c * c - 1), speed * s * s * std::cos(place.longitude)}};
  }

private:
  double speed = 20;
  Planet planet;
};

const RegisterCase<McDonaldBates> registration("mcdonald-bates", "Geostrophic flow across the poles");
} // namespace
} // namespace bora::internal
