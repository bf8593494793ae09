#pragma once

#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"

#include <algorithm>
#include <cmath>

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
  return parameters.min_step > 0 ? parameters.min_step : 1e-3 * parameters.step;
}

/// The step to try after one of @p length whose relative_error() was @p error. It may be infinite, for a step
/// that failed. Throws NumericalError if a rejected step cannot be shortened.
double next_step(const TimeParameters &parameters, double length, double error);
} // namespace bora::internal
