#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// Gravity waves that spread from a warm column in a channel (Skamarock and Klemp 1994).
class InertiaGravityWave : public Case, public SliceProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Inertia-gravity wave");
    section.add("Amplitude", amplitude, any_number,
                "The anomaly of potential temperature has this amplitude, in K.");
    section.add("Half-width", half_width, positive,
                "The anomaly falls to half at this distance from its centre, in m.");
    section.add("Wind speed", speed, any_number, "The uniform wind has this speed, in m/s.");
  }

  Settings defaults() const override
  {
    return slice_defaults({300000, 10000, "150, 5", "periodic", "600, 100"}, "15 s", "3000 s", "500 s",
                          reference_defaults("constant-N", 300));
  }

  void initialize(const CaseContext &context) override
  {
    centre = context.width / 3;
    lid = context.height;
  }

  SliceValues state(double x, double z, double /*time*/) const override
  {
    const double distance = (x - centre) / half_width;
    return {0, speed, 0, amplitude * std::sin(pi * z / lid) / (1 + distance * distance)};
  }

private:
  double amplitude = 0.01;
  double half_width = 5000;
  double speed = 20;
  double centre = 0;
  double lid = 0;
};

const RegisterCase<InertiaGravityWave> registration("inertia-gravity-wave",
                                                    "Gravity waves in a channel (slice)");
} // namespace
} // namespace bora::internal
