#include "cases/support/isothermal_waves.h"

#include <bora/base/errors.h>

namespace bora::internal
{
IsothermalWaves::Mode IsothermalWaves::mode(double k, double anomaly, double t) const
{
  constexpr Complex i(0, 1);
  const double g = gravity;
  const double delta = decay_rate();
  const double m = pi / lid;
  const double c2 = air::cp / air::cv * g / delta;
  const double f2 = coriolis * coriolis;
  const Complex r = i * (anomaly / temperature / 2);

  // The frequencies of the sound wave, beta, and of the gravity wave, alpha.
  const double vertical = c2 * (m * m + delta * delta / 4);
  const double p = c2 * k * k + vertical + f2;
  const double q = c2 * k * k * g * g / (air::cp * temperature) + f2 * vertical;
  const double beta2 = p / 2 + std::sqrt(p * p / 4 - q);
  const double alpha2 = q / beta2;
  const double alpha = std::sqrt(alpha2);
  const double beta = std::sqrt(beta2);
  const double gap = beta2 - alpha2;

  // Each of these is the time derivative of the one before.
  const auto versine = [t](double omega) {
    return omega > 0 ? 2 * std::pow(std::sin(omega * t / 2) / omega, 2) : t * t / 2;
  };
  const double l = (versine(alpha) - versine(beta)) / gap;
  const double l0 = ((alpha > 0 ? std::sin(alpha * t) / alpha : t) - std::sin(beta * t) / beta) / gap;
  const double l1 = (std::cos(alpha * t) - std::cos(beta * t)) / gap;
  const double l2 = (beta * std::sin(beta * t) - alpha * std::sin(alpha * t)) / gap;
  const double l3 = (beta2 * std::cos(beta * t) - alpha2 * std::cos(alpha * t)) / gap;

  const Complex e = g - c2 * (i * m + delta / 2);
  const Complex lift = g * (i * m - delta / 2);
  return {e * l0 * g * r, -coriolis * e * l * g * r, -(l2 + (f2 + c2 * k * k) * l0) * g * r,
          -e * (l1 + f2 * l) * delta * r, (l3 + (p + lift) * l1 + f2 * (vertical + lift) * l) * r};
}

IsothermalWaves::Values IsothermalWaves::values(const Mode &sum, double z) const
{
  // The modes with -π/H are the conjugates of these.
  const Complex factor = std::polar(2 * std::exp(decay_rate() * z / 2), pi * z / lid);
  constexpr double kappa = air::gas_constant / air::cp;
  const double pressure = (factor * sum.pressure).real();
  return {(factor * sum.u).real(), (factor * sum.v).real(), (factor * sum.w).real(), kappa * pressure,
          (1 - kappa) * pressure - (factor * sum.density).real()};
}

void ChannelWaves::declare_parameters(const ParameterSection &section)
{
  section.add("Amplitude", amplitude, any_number,
              "The anomaly of temperature has this amplitude, in K. The exact solution neglects its square.");
  section.add("Half-width", half_width, positive, "The anomaly falls to 1/e at this distance, in m.");
  section.add("Wind speed", speed, any_number, "The uniform wind has this speed, in m/s.");
}

void ChannelWaves::initialize(const IsothermalWaves &medium, double period, const std::string &section)
{
  constexpr double narrowest = 1e-4;
  if (half_width < narrowest * period)
    throw InputError(text(section, "/Half-width is too small for the Fourier series. Make it at least ",
                          narrowest * period, " m."));
  waves = medium;
  length = period;
  highest_mode = static_cast<int>(2 * length / half_width); // The Gaussian's spectrum is then below 1e-17.
  modes.clear();
}

IsothermalWaves::Values ChannelWaves::values(double x, double z, double time) const
{
  using Complex = IsothermalWaves::Complex;
  if (modes.empty() || time != time_of_modes) {
    modes.clear();
    for (int j = highest_mode; j >= -highest_mode; --j) {
      const double k = 2 * pi * j / length;
      const double share = std::sqrt(pi) * half_width / length * std::exp(-std::pow(k * half_width / 2, 2));
      IsothermalWaves::Mode &mode = modes.emplace_back(waves.mode(k, amplitude * share, time));
      mode.u *= Complex(0, k);
      mode.v *= Complex(0, k);
    }
    time_of_modes = time;
    place_of_sum.reset();
  }
  if (place_of_sum != x) {
    const auto turn_and_add = [this](const Complex &turn, const IsothermalWaves::Mode &term) {
      sum = {sum.u * turn + term.u, sum.v * turn + term.v, sum.w * turn + term.w,
             sum.pressure * turn + term.pressure, sum.density * turn + term.density};
    };
    // Horner's rule.
    const double angle = 2 * pi * (x - length / 3 - speed * time) / length;
    const Complex turn = std::polar(1., angle);
    sum = {};
    for (const IsothermalWaves::Mode &term : modes)
      turn_and_add(turn, term);
    turn_and_add(std::polar(1., -highest_mode * angle), {});
    place_of_sum = x;
  }
  return waves.values(sum, z);
}

IsothermalWaves isothermal_medium(const CaseContext &context, const std::string &case_name)
{
  if (context.reference.profile != ReferenceAtmosphere::Profile::isothermal)
    throw InputError(text("The case ", case_name, " needs isothermal air. Set ",
                          context.on_slice ? "Slice" : "Atmosphere", "/Reference/Profile = isothermal."));
  return {context.on_slice ? air::gravity : context.planet.gravity, context.reference.surface_temperature,
          context.height, context.in_box ? context.coriolis : 0};
}

AirValues disturbed(const ReferenceAtmosphere &reference, double z, const IsothermalWaves::Values &values,
                    const Wind &wind)
{
  return {reference.exner(z) * (1 + values.relative_exner), reference.theta(z) * (1 + values.relative_theta),
          wind, values.w};
}
} // namespace bora::internal
