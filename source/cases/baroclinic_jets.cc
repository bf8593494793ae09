#include "cases/baroclinic_jets.h"

#include "cases/great_circle.h"

#include <algorithm>

namespace bora::internal
{
AirValues baroclinic_jets(const Planet &planet, double latitude, double z)
{
  constexpr double equator = 310; // The temperatures at the ground, in K.
  constexpr double pole = 240;
  constexpr double mean = (equator + pole) / 2;
  constexpr double lapse_rate = 0.005;
  constexpr double b = (mean - pole) / (mean * pole);
  constexpr double c = 2.5 * (equator - pole) / (equator * pole);

  // 1/T is a function of height, less another times one of latitude. The pressure follows from their
  // integrals.
  const double g = planet.gravity;
  const double s = std::pow(g * z / (2 * air::gas_constant * mean), 2);
  const double bell = std::exp(-s);
  const double cooling = std::exp(lapse_rate * z / mean);
  const double cosine = std::cos(latitude);
  const double cosine2 = cosine * cosine;
  const double contrast = b - c * cosine2 * cosine * (1 - 0.6 * cosine2);
  const double temperature = 1 / (cooling / mean + contrast * (1 - 2 * s) * bell);
  const double exner = std::exp(-g / air::cp * ((cooling - 1) / lapse_rate + contrast * z * bell));

  // The gradient wind, u² + 2 u spin = force.
  const double force = 3 * g * c * z * bell * cosine2 * cosine * (1 - cosine2) * temperature;
  const double spin = planet.rotation_rate * planet.radius * cosine;
  return {exner,
          temperature / exner,
          {std::copysign(std::sqrt(std::max(spin * spin + force, 0.)), spin) - spin, 0}};
}

void WaveTrigger::declare_parameters(const ParameterSection &section)
{
  section.add("Trigger longitude", longitude, any_number,
              "The patch of wind that starts the wave lies at this longitude, in degrees.");
  section.add("Trigger latitude", latitude, Range{-90, 90},
              "The patch of wind that starts the wave lies at this latitude, in degrees.");
  section.add("Trigger speed", speed, any_number,
              "The patch has this speed at its centre, in m/s. With 0 the jets are left alone.");
}

double WaveTrigger::wind(const Place &place, double z) const
{
  const double r = 10 * angle_between(place, {longitude * radians_per_degree, latitude * radians_per_degree});
  const double height = z / 15000;
  return r < 1 && height < 1 ? speed * (1 - height * height * (3 - 2 * height)) * std::exp(-r * r) : 0;
}
} // namespace bora::internal
