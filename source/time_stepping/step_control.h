#pragma once

#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace bora::internal
{
/// The RMS of a step's estimated error over that of the variable plus its noise floor, in the worst variable.
/// A vector counts as one. `rms(field)` is collective.
template <typename FieldType, typename Rms>
double relative_error(const BasicStep<FieldType> &step, const std::vector<double> &noise_floors,
                      const Rms &rms)
{
  double worst = 0;
  for (std::size_t f = 0; f < noise_floors.size(); ++f) {
    const Role role = step.state.variables[f].role();
    const auto size = [&](const std::vector<FieldType> &fields) {
      const double first = rms(fields[f]);
      return role == Role::first_component ? std::hypot(first, rms(fields[f + 1])) : first;
    };
    if (role != Role::second_component) {
      const double error = size(step.error);
      worst = std::max(worst, error / (size(step.state.variables) + noise_floors[f]));
    }
  }
  return worst;
}

/// In s.
inline double shortest_step(const TimeParameters &parameters)
{
  return parameters.min_step > 0 ? parameters.min_step
                                 : parameters.step / (parameters.controls_step() ? 1000 : 32);
}

/// The step to try after one of @p length has failed, or nothing if the run must end. An explicit scheme's
/// instability has spoilt the state long before a step fails.
std::optional<double> step_after_failure(const TimeParameters &parameters, double length);

/// Without error control, a step that was shortened grows by this factor each time that it succeeds.
constexpr double step_recovery = 1.25;

/// The step to try after one of @p length whose relative_error() was @p error. Throws NumericalError if a
/// rejected step cannot be shortened.
double next_step(const TimeParameters &parameters, double length, double error);
} // namespace bora::internal
