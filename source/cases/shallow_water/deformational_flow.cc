#include <bora/cases/case.h>

#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// A flow that draws tracers into filaments and then undoes it (Nair and Lauritzen 2010).
class DeformationalFlow : public Case, public PrescribedWindProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    cases.subsection("Deformational flow")
        .add_choice("Wind", kind, {"non-divergent", "divergent"},
                    "This chooses between the two flows of Nair and Lauritzen (2010).");
  }

  Settings defaults() const override
  {
    return sphere_defaults(
        12, "8640 s", "12 days", "1 day",
        {{"Tracers/Names", "gaussian_hills, cosine_bells, slotted_cylinders, correlated_bells"}});
  }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  Wind wind(const Place &place, double time) const override
  {
    const double scale = planet.radius / period;
    const double longitude = place.longitude - 2 * pi * time / period;
    const double strength = scale * std::cos(pi * time / period);
    const double c = std::cos(place.latitude);
    const double shear = strength * std::sin(2 * place.latitude);
    const double drift = scale * 2 * pi * c;
    if (kind == Kind::divergent)
      return {drift - 5 * shear * std::pow(std::sin(longitude / 2) * c, 2),
              2.5 * strength * std::sin(longitude) * c * c * c};
    return {drift + 10 * shear * std::pow(std::sin(longitude), 2),
            10 * strength * std::sin(2 * longitude) * c};
  }

  /// All air is home after whole periods.
  bool knows_origins(double time) const override
  {
    return std::abs(std::remainder(time, period)) < 1e-10 * period;
  }

private:
  enum class Kind
  {
    non_divergent,
    divergent
  };

  static constexpr double period = 12 * seconds_per_day;

  Kind kind = Kind::non_divergent;
  Planet planet;
};

const RegisterCase<DeformationalFlow> registration("deformational-flow",
                                                   "Four tracers drawn into filaments and back again");
} // namespace
} // namespace bora::internal
