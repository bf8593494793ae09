#include <bora/base/constants.h>
#include <bora/equations/reference_atmosphere.h>

#include <cmath>

namespace bora
{
namespace
{
constexpr double stratosphere_temperature = 213; ///< K
constexpr double troposphere_depth = 1e4;        ///< m

/// How much warmer than the stratosphere the troposphere profile is.
double excess_temperature(double surface_temperature, double z)
{
  return (surface_temperature - stratosphere_temperature) * std::exp(-z / troposphere_depth);
}
} // namespace

void ReferenceAtmosphere::declare_parameters(const ParameterSection &section)
{
  section.add_choice("Profile", profile, {"isentropic", "constant-N", "isothermal"},
                     "Perturbations are measured from a hydrostatic atmosphere with this stratification.");
  declare_numbers(section);
}

void ReferenceAtmosphere::declare_numbers(const ParameterSection &section)
{
  section.add("Surface temperature", surface_temperature, positive,
              "The reference has this temperature at z = 0, in K.");
  section.add("Buoyancy frequency", buoyancy_frequency, Range{0, 1},
              "The constant-N profile has this buoyancy frequency, in 1/s.");
}

double ReferenceAtmosphere::buoyancy_frequency_squared() const
{
  return buoyancy_frequency_squared_at(0);
}

double ReferenceAtmosphere::buoyancy_frequency_squared_at(double z) const
{
  if (profile == Profile::troposphere) {
    const double excess = excess_temperature(surface_temperature, z);
    return gravity * (gravity / air::cp - excess / troposphere_depth) / (stratosphere_temperature + excess);
  }
  if (profile == Profile::isothermal)
    return gravity * gravity / (air::cp * surface_temperature);
  return profile == Profile::constant_n ? buoyancy_frequency * buoyancy_frequency : 0;
}

double ReferenceAtmosphere::theta(double z) const
{
  if (profile == Profile::troposphere)
    return (stratosphere_temperature + excess_temperature(surface_temperature, z)) / exner(z);
  return surface_temperature * std::exp(buoyancy_frequency_squared() * z / gravity);
}

double ReferenceAtmosphere::exner(double z) const
{
  // The integral of the hydrostatic equation cp θ dπ/dz = -g.
  if (profile == Profile::troposphere) {
    const double temperature = stratosphere_temperature + excess_temperature(surface_temperature, z);
    return std::exp(-gravity / (air::cp * stratosphere_temperature) *
                    (z + troposphere_depth * std::log(temperature / surface_temperature)));
  }
  const double rate = buoyancy_frequency_squared() / gravity;
  const double effective_height = rate > 0 ? -std::expm1(-rate * z) / rate : z;
  return 1 - gravity * effective_height / (air::cp * surface_temperature);
}

double ReferenceAtmosphere::density(double z) const
{
  return air::surface_pressure * std::pow(exner(z), air::cv / air::gas_constant) /
         (air::gas_constant * theta(z));
}
} // namespace bora
