#pragma once

#include <bora/base/parameters.h>

namespace bora
{
/// A hydrostatic atmosphere at rest with a constant buoyancy frequency. Heights are in m.
class ReferenceAtmosphere
{
public:
  /// How the buoyancy frequency is chosen.
  enum class Profile
  {
    isentropic,
    constant_n,
    isothermal
  };

  /// Binds the three settings below.
  void declare_parameters(const ParameterSection &section);

  /// N², in 1/s².
  double buoyancy_frequency_squared() const;
  /// The potential temperature θ*, in K.
  double theta(double z) const;
  /// The Exner pressure π*.
  double exner(double z) const;
  /// The density, in kg/m³.
  double density(double z) const;

  Profile profile = Profile::isentropic; ///< The stratification.
  double surface_temperature = 300;      ///< K, at z = 0.
  double buoyancy_frequency = 0.01;      ///< 1/s, for Profile::constant_n.
};
} // namespace bora
