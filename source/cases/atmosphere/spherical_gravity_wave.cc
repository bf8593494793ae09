#include <bora/base/errors.h>

#include "cases/support/default_settings.h"
#include "cases/support/isothermal_waves.h"

namespace bora::internal
{
namespace
{
/// Rings of gravity and sound waves on a small planet (after Baldauf, Reinert and Zängl 2014).
class SphericalGravityWave : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Spherical gravity wave");
    section.add(
        "Amplitude", amplitude, any_number,
        "The anomaly of temperature has this amplitude, in K. The exact solution neglects its square.");
    section.add("Sharpness", sharpness, Range{1, 600},
                "The anomaly falls as exp(Sharpness (cos r - 1)) with the angle r from its centre.");
    section.add("Centre longitude", longitude, any_number,
                "The anomaly's centre lies at this longitude, in degrees.");
    section.add("Centre latitude", latitude, Range{-90, 90},
                "The anomaly's centre lies at this latitude, in degrees.");
  }

  Settings defaults() const override
  {
    return sphere_defaults(
        6, "10 s", "1800 s", "300 s",
        column_defaults({10000, 3, 3, 1, "isothermal", 250},
                        small_planet_defaults(50, {{"Output/Heights", "2500, 5000, 7500"}})));
  }

  void initialize(const CaseContext &context) override
  {
    if (context.planet.rotation_rate != 0)
      throw InputError("The case spherical-gravity-wave is exact only without rotation. Set Planet/Rotation "
                       "rate = 0, or use the case expression-3d.");
    waves = isothermal_medium(context, "spherical-gravity-wave");
    reference = context.reference;
    radius = context.planet.radius;
    centre = Place{longitude * radians_per_degree, latitude * radians_per_degree}.up();
    modes.clear();
  }

  AirValues state(const Location &location, double z, double time) const override
  {
    const Place &place = location.place;
    const IsothermalWaves::Values values = waves.values(sum_at(dot(place.up(), centre), time), z);
    return disturbed(reference, z, values,
                     {values.u * dot(centre, place.east()), values.u * dot(centre, place.north())});
  }

  AirValues background(const Location & /*location*/, double z) const override
  {
    return disturbed(reference, z, {}, {});
  }

  bool fits_box() const override { return false; }
  bool has_exact_solution() const override { return true; }

private:
  /// The series of Legendre polynomials in the @p cosine of the angle from the centre. Its u, times the sine
  /// of that angle, is the wind toward the centre.
  const IsothermalWaves::Mode &sum_at(double cosine, double time) const
  {
    if (modes.empty() || time != time_of_modes) {
      modes.clear();
      for (int n = 0; n <= 12 + 8 * std::sqrt(sharpness); ++n) {
        const double share = (2 * n + 1) * std::sqrt(pi / (2 * sharpness)) * std::exp(-sharpness) *
                             std::cyl_bessel_i(n + 0.5, sharpness);
        modes.push_back(waves.mode(std::sqrt(n * (n + 1)) / radius, amplitude * share, time));
      }
      time_of_modes = time;
      cosine_of_sum.reset();
    }
    if (cosine_of_sum == cosine)
      return sum;
    sum = {};
    double legendre = 1;
    double before = 0;
    double slope = 0;
    for (int n = 0; n < static_cast<int>(modes.size()); ++n) {
      sum.u += slope / radius * modes[n].u;
      sum.w += legendre * modes[n].w;
      sum.pressure += legendre * modes[n].pressure;
      sum.density += legendre * modes[n].density;
      slope = cosine * slope + (n + 1) * legendre;
      const double next = ((2 * n + 1) * cosine * legendre - n * before) / (n + 1);
      before = legendre;
      legendre = next;
    }
    cosine_of_sum = cosine;
    return sum;
  }

  double amplitude = 0.01;
  double sharpness = 100;
  double longitude = 180;
  double latitude = 0;
  IsothermalWaves waves;
  ReferenceAtmosphere reference;
  double radius = 0;
  Vector3 centre;

  // Callers ask for many points at one time, and for many heights at one place.
  mutable std::vector<IsothermalWaves::Mode> modes;
  mutable double time_of_modes = 0;
  mutable IsothermalWaves::Mode sum;
  mutable std::optional<double> cosine_of_sum;
};

const RegisterCase<SphericalGravityWave>
    registration("spherical-gravity-wave", "Rings of linear waves, with an exact solution (3D sphere)");
} // namespace
} // namespace bora::internal
