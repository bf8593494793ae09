#include "cases/support/default_settings.h"
#include "cases/support/isothermal_waves.h"

namespace bora::internal
{
namespace
{
/// The waves of Baldauf and Brdar (2013) with rotation, in a periodic box. The crests lie along a diagonal.
class ObliqueWave : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    waves.declare_parameters(cases.subsection("Oblique wave"));
  }

  Settings defaults() const override
  {
    // The crests are 300 km apart.
    return box_defaults(
        {424264, 424264, "12, 12", "periodic", "120, 120, 20"}, "10 s", "1800 s", "300 s",
        column_defaults({10000, 3, 3, 1, "isothermal", 250}, {{"Atmosphere/Coriolis parameter", "1e-4"}}));
  }

  void initialize(const CaseContext &context) override
  {
    const double diagonal = std::hypot(context.width, context.length);
    cosine = context.length / diagonal;
    sine = context.width / diagonal;
    waves.initialize(isothermal_medium(context, "oblique-wave"), context.width * cosine, "Case/Oblique wave");
    reference = context.reference;
  }

  AirValues state(const Location &location, double z, double time) const override
  {
    const IsothermalWaves::Values values = waves.values(cosine * location.x + sine * location.y, z, time);
    return disturbed(reference, z, values, turned(waves.wind_speed() + values.u, values.v));
  }

  AirValues background(const Location & /*location*/, double z) const override
  {
    return disturbed(reference, z, {}, geostrophic_wind());
  }

  Wind geostrophic_wind() const override { return turned(waves.wind_speed(), 0); }
  bool fits_sphere() const override { return false; }
  bool has_exact_solution() const override { return true; }

private:
  /// The wind with the given parts @p along the wave vector and to its @p left.
  Wind turned(double along, double left) const
  {
    return {cosine * along - sine * left, sine * along + cosine * left};
  }

  ChannelWaves waves{25000};
  ReferenceAtmosphere reference;
  double cosine = 1; ///< Of the angle from the x axis to the wave vector.
  double sine = 0;
};

const RegisterCase<ObliqueWave> registration("oblique-wave",
                                             "Linear waves with rotation, with an exact solution (3D box)");
} // namespace
} // namespace bora::internal
