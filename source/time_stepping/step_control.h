#pragma once

#include "equations/equations.h"
#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"

namespace bora::internal
{
/// The RMS of a step's estimated error over that of the variable, in the worst variable. Collective.
double relative_error(const Step &step, const std::vector<Variable> &variables, const Operators &operators);

/// In s.
inline double shortest_step(const TimeParameters &parameters)
{
  return parameters.min_step > 0 ? parameters.min_step : 1e-3 * parameters.step;
}

/// The step to try after one of @p length whose relative_error() was @p error. It may be infinite, for a step
/// that failed. Throws NumericalError if a rejected step cannot be shortened.
double next_step(const TimeParameters &parameters, double length, double error);
} // namespace bora::internal
