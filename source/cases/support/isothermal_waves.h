#pragma once

#include <bora/cases/case.h>

#include <complex>

namespace bora::internal
{
/// Linear gravity and sound waves in isothermal air between the ground and a lid (Baldauf and Brdar 2013).
/// They start from rest, with the temperature anomaly exp(δz/2) sin(πz/H) times a horizontal pattern.
struct IsothermalWaves
{
  using Complex = std::complex<double>;

  /// Coefficients of exp(iπz/H). Pressure and density are relative to their values at the ground.
  struct Mode
  {
    Complex u, v, w, pressure, density;
  };

  /// The departures from the undisturbed air.
  struct Values
  {
    double u, v, w;
    double relative_exner, relative_theta; ///< Over the undisturbed values.
  };

  /// The answer at the time @p t to an @p anomaly in K with the horizontal wave number @p k. The wind along
  /// the wave vector is the gradient of the pattern times Mode::u; that to its left, the same times Mode::v.
  Mode mode(double k, double anomaly, double t) const;

  /// A sum of modes at the height @p z.
  Values values(const Mode &sum, double z) const;

  /// The inverse of the scale height, δ.
  double decay_rate() const { return gravity / (air::gas_constant * temperature); }

  double gravity = 0;
  double temperature = 0;
  double lid = 0;
  double coriolis = 0;
};

/// The waves from a Gaussian ridge of temperature, which a wind carries along a periodic channel.
class ChannelWaves
{
public:
  explicit ChannelWaves(double half_width) : half_width(half_width) {}

  void declare_parameters(const ParameterSection &section);

  /// Throws InputError, which names the parameters' @p section.
  void initialize(const IsothermalWaves &medium, double period, const std::string &section);

  /// At @p x along the channel, in m.
  IsothermalWaves::Values values(double x, double z, double time) const;

  double wind_speed() const { return speed; }

private:
  double amplitude = 0.01;
  double half_width;
  double speed = 20;
  IsothermalWaves waves;
  double length = 0;
  int highest_mode = 0;

  // Callers ask for many points at one time, and in three dimensions for many heights at one place.
  mutable std::vector<IsothermalWaves::Mode> modes;
  mutable double time_of_modes = 0;
  mutable IsothermalWaves::Mode sum;
  mutable std::optional<double> place_of_sum;
};

/// The reference atmosphere of @p context as a medium. Throws InputError, naming the case, if it is not
/// isothermal.
IsothermalWaves isothermal_medium(const CaseContext &context, const std::string &case_name);

/// The whole state of the air, where its @p wind and the waves' @p values meet the @p reference.
AirValues disturbed(const ReferenceAtmosphere &reference, double z, const IsothermalWaves::Values &values,
                    const Wind &wind);
} // namespace bora::internal
