#include "physics/microphysics/hydrometeors.h"

namespace bora::internal
{
namespace
{
/// The gamma functions in the moments of the two laws of fall.
struct Moments
{
  explicit Moments(double b)
      : of_mass(std::tgamma(4 + b) / 6), of_area(std::tgamma(3 + b)), of_wake(std::tgamma((5 + b) / 2))
  {
  }

  static const Moments &of(const Particles &kind)
  {
    static const Moments snow(particles::snow.b);
    static const Moments others(particles::rain.b);
    static_assert(particles::rain.b == particles::graupel.b);
    return kind.b == particles::snow.b ? snow : others;
  }

  double of_mass, of_area, of_wake;
};
} // namespace

Hydrometeors::Hydrometeors(const Particles &kind, double content, double density, double temperature)
    : kind(kind), intercept(kind.intercept(temperature)), size(kind.size(content, intercept)),
      typical_speed(kind.a * std::pow(size, kind.b) * std::sqrt(1.28 / density))
{
}

double Hydrometeors::speed() const
{
  return Moments::of(kind).of_mass * typical_speed;
}

double Hydrometeors::sweeping() const
{
  return pi / 4 * intercept * size * size * size * Moments::of(kind).of_area * typical_speed;
}

double Hydrometeors::ventilation() const
{
  constexpr double viscosity = 1.7e-5; // m²/s
  return 2 * pi * intercept * size * size *
         (0.78 + 0.26 * Moments::of(kind).of_wake * std::sqrt(typical_speed * size / viscosity));
}

double Hydrometeors::freezing(double supercooling) const
{
  return 20 * pi * 100 * std::expm1(0.66 * supercooling) * size * size * size;
}
} // namespace bora::internal
