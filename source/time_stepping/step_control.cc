#include "time_stepping/step_control.h"

#include <bora/base/errors.h>

#include <algorithm>

namespace bora::internal
{
std::optional<double> step_after_failure(const TimeParameters &parameters, double length)
{
  const double shortest = shortest_step(parameters);
  if (parameters.method == TimeParameters::Method::explicit_runge_kutta || length <= 1.001 * shortest)
    return {};
  return std::max(length / (parameters.controls_step() ? 4 : 2), shortest);
}

double next_step(const TimeParameters &parameters, double length, double error)
{
  // The error goes as the cube of the step. Growth is modest, as the next stage extrapolates from this one.
  constexpr double safety = 0.85;
  const double factor = std::clamp(safety * std::cbrt(parameters.error_tolerance / error), 0.25, 1.5);
  const double shortest = shortest_step(parameters);
  if (error > parameters.error_tolerance && length <= 1.001 * shortest)
    throw NumericalError(text("the error estimate is ", error,
                              " at the shortest step allowed (see Time/Minimum ",
                              "step and Time/Error tolerance)"));
  const double wanted = std::max(factor * length, shortest);
  return parameters.max_step > 0 ? std::min(wanted, parameters.max_step) : wanted;
}
} // namespace bora::internal
