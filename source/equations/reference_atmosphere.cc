#include <bora/base/constants.h>
#include <bora/equations/reference_atmosphere.h>

#include <cmath>

namespace bora
{
void ReferenceAtmosphere::declare_parameters(const ParameterSection &section)
{
  section.add_choice(
      "Profile", profile, {"isentropic", "constant-N", "isothermal"},
      "The stratification of the hydrostatic atmosphere from which perturbations are measured.");
  section.add("Surface temperature", surface_temperature, positive, "The temperature at z = 0, in K.");
  section.add("Buoyancy frequency", buoyancy_frequency, Range{0, 1}, "N of the constant-N profile, in 1/s.");
}

double ReferenceAtmosphere::buoyancy_frequency_squared() const
{
  if (profile == Profile::isothermal)
    return air::gravity * air::gravity / (air::cp * surface_temperature);
  return profile == Profile::constant_n ? buoyancy_frequency * buoyancy_frequency : 0;
}

double ReferenceAtmosphere::theta(double z) const
{
  return surface_temperature * std::exp(buoyancy_frequency_squared() * z / air::gravity);
}

double ReferenceAtmosphere::exner(double z) const
{
  // The integral of the hydrostatic equation cp θ dπ/dz = -g.
  const double rate = buoyancy_frequency_squared() / air::gravity;
  const double effective_height = rate > 0 ? -std::expm1(-rate * z) / rate : z;
  return 1 - air::gravity * effective_height / (air::cp * surface_temperature);
}

double ReferenceAtmosphere::density(double z) const
{
  return air::surface_pressure * std::pow(exner(z), air::cv / air::gas_constant) /
         (air::gas_constant * theta(z));
}
} // namespace bora
