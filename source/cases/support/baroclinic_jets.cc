#include "cases/support/baroclinic_jets.h"

#include "numerics/great_circle.h"

#include <algorithm>

namespace bora::internal
{
void BaroclinicJets::declare_parameters(const ParameterSection &section)
{
  section.add("Equator temperature", equator, Range{150, 400},
              "The air at the ground has this temperature on the equator, in K.");
  section.add("Pole temperature", pole, Range{150, 400},
              "It has this one at the poles, in K. The jets' speed goes with the difference.");
  section.add("Lapse rate", lapse_rate, Range{1e-5, 0.009},
              "The mean temperature falls at this rate, in K/m.");
  section.add("Jet depth", depth, Range{0.5, 4}, "The jets fade upward over this many scale heights.");
  section.add("Jet narrowness", narrowness, Range{2, 20},
              "A greater exponent makes the jets narrower, and moves them toward the equator.");
}

AirValues BaroclinicJets::air(const Planet &planet, double latitude, double z) const
{
  const double mean = (equator + pole) / 2;
  const double b = (mean - pole) / (mean * pole);
  const double c = (narrowness + 2) / 2 * (equator - pole) / (equator * pole);

  // 1/T is a function of height, less another times one of latitude. The pressure follows from their
  // integrals.
  const double g = planet.gravity;
  const double s = std::pow(g * z / (depth * air::gas_constant * mean), 2);
  const double bell = std::exp(-s);
  const double cooling = std::exp(lapse_rate * z / mean);
  const double cosine = std::cos(latitude);
  const double cosine2 = cosine * cosine;
  const double shape = std::pow(cosine, narrowness);
  const double contrast = b - c * shape * (1 - narrowness / (narrowness + 2) * cosine2);
  const double temperature = 1 / (cooling / mean + contrast * (1 - 2 * s) * bell);
  const double exner = std::exp(-g / air::cp * ((cooling - 1) / lapse_rate + contrast * z * bell));

  // The gradient wind, u² + 2 u spin = force.
  const double force = narrowness * g * c * z * bell * shape * (1 - cosine2) * temperature;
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
