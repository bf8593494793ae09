#include <bora/base/errors.h>
#include <bora/cases/case.h>

#include "cases/default_settings.h"

#include <complex>

namespace bora::internal
{
namespace
{
using Complex = std::complex<double>;

/// Gravity and sound waves in an isothermal channel without rotation (Baldauf and Brdar 2013).
class BaldaufBrdar : public Case, public SliceProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Baldauf-Brdar");
    section.add("Amplitude", amplitude, any_number,
                "Of the temperature anomaly, in K. The exact solution neglects its square.");
    section.add("Half-width", half_width, positive, "The distance at which the anomaly falls to 1/e, in m.");
    section.add("Wind speed", speed, any_number, "The uniform wind, in m/s.");
  }

  Settings defaults() const override
  {
    return slice_defaults({300000, 10000, "60, 4", "periodic", "600, 100"}, "5 s", "1800 s", "300 s",
                          reference_defaults("isothermal", 250));
  }

  void initialize(const CaseContext &context) override
  {
    if (context.reference.profile != ReferenceAtmosphere::Profile::isothermal)
      throw InputError(
          "The case baldauf-brdar needs isothermal air. Set Slice/Reference/Profile = isothermal.");
    constexpr double narrowest = 1e-4;
    if (half_width < narrowest * context.width)
      throw InputError(
          text("Case/Baldauf-Brdar/Half-width is too small for the Fourier series. Make it at least ",
               narrowest * context.width, " m."));
    reference = context.reference;
    width = context.width;
    lid = context.height;
    highest_mode = static_cast<int>(2 * width / half_width); // The Gaussian's spectrum is then below 1e-17.
    modes.clear();
  }

  SliceValues state(double x, double z, double time) const override
  {
    if (modes.empty() || time != time_of_modes) {
      modes.clear();
      for (int j = highest_mode; j >= -highest_mode; --j)
        modes.push_back(mode(2 * pi * j / width, time));
      time_of_modes = time;
    }

    // Horner's rule. The modes with -m are the conjugates of those with m.
    const double angle = 2 * pi * (x - width / 3 - speed * time) / width;
    const Complex turn = std::polar(1., angle);
    Mode sum;
    for (const Mode &term : modes)
      sum = {sum.u * turn + term.u, sum.w * turn + term.w, sum.pressure * turn + term.pressure,
             sum.density * turn + term.density};
    const Complex factor =
        std::polar(2 * std::exp(decay_rate() * z / 2), pi * z / lid - highest_mode * angle);

    constexpr double kappa = air::gas_constant / air::cp;
    const double pressure = (factor * sum.pressure).real();
    const double density = (factor * sum.density).real();
    return {kappa * reference.exner(z) * pressure, speed + (factor * sum.u).real(), (factor * sum.w).real(),
            reference.theta(z) * ((1 - kappa) * pressure - density)};
  }

  bool has_exact_solution() const override { return true; }

private:
  /// Fourier coefficients; pressure and density relative to their values at the ground.
  struct Mode
  {
    Complex u, w, pressure, density;
  };

  /// The inverse of the scale height, δ.
  double decay_rate() const { return air::gravity / (air::gas_constant * reference.surface_temperature); }

  /// The mode with the wave numbers @p k and m = π/H.
  Mode mode(double k, double t) const
  {
    constexpr double g = air::gravity;
    constexpr Complex i(0, 1);
    const double delta = decay_rate();
    const double m = pi / lid;
    const double c2 = air::cp / air::cv * g / delta;
    const Complex r = i * (amplitude / reference.surface_temperature * std::sqrt(pi) * half_width / width *
                           std::exp(-std::pow(k * half_width / 2, 2)) / 2);

    // The frequencies of the sound wave, beta, and of the gravity wave, alpha.
    const double p = c2 * (k * k + m * m + delta * delta / 4);
    const double q = c2 * k * k * reference.buoyancy_frequency_squared();
    const double beta2 = p / 2 + std::sqrt(p * p / 4 - q);
    const double alpha2 = q / beta2;
    const double alpha = std::sqrt(alpha2);
    const double beta = std::sqrt(beta2);
    const double gap = beta2 - alpha2;

    const double l0 = ((alpha > 0 ? std::sin(alpha * t) / alpha : t) - std::sin(beta * t) / beta) / gap;
    const double l1 = (std::cos(alpha * t) - std::cos(beta * t)) / gap;
    const double l2 = (beta * std::sin(beta * t) - alpha * std::sin(alpha * t)) / gap;
    const double l3 = (beta2 * std::cos(beta * t) - alpha2 * std::cos(alpha * t)) / gap;
    const Complex e = g - c2 * (i * m + delta / 2);
    return {i * k * e * l0 * g * r, -(l2 + c2 * k * k * l0) * g * r, -e * l1 * delta * r,
            (l3 + (p + g * (i * m - delta / 2)) * l1) * r};
  }

  double amplitude = 0.01;
  double half_width = 5000;
  double speed = 20;
  ReferenceAtmosphere reference;
  double width = 0;
  double lid = 0;
  int highest_mode = 0;

  // Callers ask for many points at one time.
  mutable std::vector<Mode> modes;
  mutable double time_of_modes = 0;
};

const RegisterCase<BaldaufBrdar>
    registration("baldauf-brdar", "Linear gravity and sound waves, with an exact solution (slice)");
} // namespace
} // namespace bora::internal
