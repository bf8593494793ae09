#pragma once

#include <bora/base/constants.h>
#include <bora/base/parameters.h>

namespace bora
{
/// A hydrostatic atmosphere at rest. Heights are in m.
class ReferenceAtmosphere
{
public:
  /// How the buoyancy frequency is chosen.
  enum class Profile
  {
    isentropic,
    constant_n,
    isothermal,
    troposphere ///< The temperature falls toward 213 K, with a scale height of 10 km. Not for a slice.
  };

  /// Binds the profile, among those of a constant buoyancy frequency, and its numbers.
  void declare_parameters(const ParameterSection &section);
  /// Binds the surface temperature and the buoyancy frequency.
  void declare_numbers(const ParameterSection &section);

  /// N² at sea level, in 1/s².
  double buoyancy_frequency_squared() const;
  /// N² at any height.
  double buoyancy_frequency_squared_at(double z) const;
  /// The potential temperature θ*, in K.
  double theta(double z) const;
  /// The Exner pressure π*.
  double exner(double z) const;
  /// The density, in kg/m³.
  double density(double z) const;

  Profile profile = Profile::isentropic; ///< The stratification.
  double surface_temperature = 300;      ///< K, at z = 0.
  double buoyancy_frequency = 0.01;      ///< 1/s, for Profile::constant_n.
  double gravity = air::gravity;         ///< m/s²
};
} // namespace bora
