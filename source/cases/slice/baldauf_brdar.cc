#include "cases/support/default_settings.h"
#include "cases/support/isothermal_waves.h"

namespace bora::internal
{
namespace
{
/// Gravity and sound waves in an isothermal channel without rotation (Baldauf and Brdar 2013).
class BaldaufBrdar : public Case, public SliceProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    waves.declare_parameters(cases.subsection("Baldauf-Brdar"));
  }

  Settings defaults() const override
  {
    return slice_defaults({300000, 10000, "60, 4", "periodic", "600, 100"}, "5 s", "1800 s", "300 s",
                          reference_defaults("isothermal", 250));
  }

  void initialize(const CaseContext &context) override
  {
    waves.initialize(isothermal_medium(context, "baldauf-brdar"), context.width, "Case/Baldauf-Brdar");
    reference = context.reference;
  }

  SliceValues state(double x, double z, double time) const override
  {
    const IsothermalWaves::Values values = waves.values(x, z, time);
    return {reference.exner(z) * values.relative_exner, waves.wind_speed() + values.u, values.w,
            reference.theta(z) * values.relative_theta};
  }

  bool has_exact_solution() const override { return true; }

private:
  ChannelWaves waves{5000};
  ReferenceAtmosphere reference;
};

const RegisterCase<BaldaufBrdar>
    registration("baldauf-brdar", "Linear gravity and sound waves, with an exact solution (slice)");
} // namespace
} // namespace bora::internal
