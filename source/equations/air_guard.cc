#include "equations/air_guard.h"

#include <bora/base/errors.h>

#include <cmath>
#include <iomanip>

namespace bora::internal
{
void GuardParameters::declare(const ParameterSection &section)
{
  section.add("Lowest temperature", lowest_temperature, not_negative,
              "A step fails if it leaves air colder than this, in K. 0 means 100 K, or 0.6 times the coldest "
              "initial air if that is less.");
  section.add("Highest temperature", highest_temperature, not_negative,
              "A step fails if it leaves air warmer than this, in K. 0 means 400 K, or 1.4 times the warmest "
              "initial air if that is more.");
  section.add("Highest Mach number", highest_mach_number, not_negative,
              "A step fails if it leaves a wind above this multiple of the speed of sound. 0 means 1, or 1.5 "
              "times the highest initial Mach number if that is more.");
}

AirGuard::AirGuard(const GuardParameters &parameters, const std::vector<double> &initial) : limits(parameters)
{
  if (limits.lowest_temperature == 0)
    limits.lowest_temperature = std::min(usual_lowest, 0.6 * -initial[0]);
  if (limits.highest_temperature == 0)
    limits.highest_temperature = std::max(400., 1.4 * initial[1]);
  if (limits.highest_mach_number == 0)
    limits.highest_mach_number = std::max(1., 1.5 * std::sqrt(initial[2]));
}

void AirGuard::check(const std::vector<double> &greatest,
                     const std::function<std::string(int)> &place_of) const
{
  const auto refuse = [&](int measure, const char *subject, double value, const char *unit, double limit,
                          const char *name) {
    throw NumericalError(text(std::setprecision(5), subject, value, unit, " at ", place_of(measure),
                              ", beyond the limit of ", limit, unit, " (Guards/", name, ')'));
  };
  if (-greatest[0] < limits.lowest_temperature)
    refuse(0, "the temperature falls to ", -greatest[0], " K", limits.lowest_temperature,
           "Lowest temperature");
  if (greatest[1] > limits.highest_temperature)
    refuse(1, "the temperature rises to ", greatest[1], " K", limits.highest_temperature,
           "Highest temperature");
  if (const double mach = std::sqrt(greatest[2]); mach > limits.highest_mach_number)
    refuse(2, "the wind reaches ", mach, " times the speed of sound", limits.highest_mach_number,
           "Highest Mach number");
}
} // namespace bora::internal
