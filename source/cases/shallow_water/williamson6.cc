#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// The Rossby-Haurwitz wave (Williamson et al. 1992, case 6, with ω = K).
class Williamson6 : public Case, public ShallowWaterProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    cases.subsection("Williamson6")
        .add("Wave number", wave_number, Range{1, 50}, "This many waves go round the planet.");
  }

  Settings defaults() const override { return sphere_defaults(8, "900 s", "14 days", "1 day"); }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    const double k = 7.848e-6 * (earth::radius / planet.radius); // 1/s; the wind is the same on any planet.
    constexpr double polar_height = 8000;
    const double a = planet.radius;
    const double omega = planet.rotation_rate;
    const double r = wave_number;
    const double s = std::sin(place.latitude);
    const double c = std::cos(place.latitude);
    const double c2 = c * c;
    const double envelope = k * std::pow(c, r - 1);
    const double phase = r * place.longitude;

    const double zonal = k * (2 * omega + k) * c2 / 2 +
                         envelope * envelope / 4 * ((r + 1) * c2 * c2 + (2 * r * r - r - 2) * c2 - 2 * r * r);
    const double first =
        2 * (omega + k) * envelope * c * (r * r + 2 * r + 2 - (r + 1) * (r + 1) * c2) / ((r + 1) * (r + 2));
    const double second = envelope * envelope * c2 / 4 * ((r + 1) * c2 - (r + 2));
    return {polar_height +
                a * a * (zonal + first * std::cos(phase) + second * std::cos(2 * phase)) / planet.gravity,
            {a * (k * c + envelope * (r * s * s - c2) * std::cos(phase)),
             -a * envelope * r * s * std::sin(phase)}};
  }

private:
  int wave_number = 4;
  Planet planet;
};

const RegisterCase<Williamson6> registration("williamson6", "A Rossby-Haurwitz wave");
} // namespace
} // namespace bora::internal
