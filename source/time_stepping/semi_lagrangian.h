#pragma once

#include "equations/equations.h"
#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"
#include "transport/transport.h"

namespace bora::internal
{
/**
 * TR-BDF2 and Crank-Nicolson along trajectories. Crank-Nicolson is TR-BDF2's first stage, taken over the
 * whole step. Each stage draws a line in time through the two latest states: the trajectories take their wind
 * from it, and the implicit solve its coefficients and first guess.
 */
class SemiLagrangian : public Scheme
{
public:
  SemiLagrangian(DynamicEquations &equations, const Operators &operators, const Transport &transport,
                 const TimeParameters &parameters, Timings &timings);

  Step advance(const State &state, double length) override;

private:
  /// The variables at one time, and their conforming wind.
  struct Level
  {
    double time;
    const Fields *variables;
    Fields wind;
  };

  /// An implicit stage from the time of `start` to `end`.
  struct Stage
  {
    Fields rhs;     ///< The first of the transported fields.
    Fields carried; ///< The others.
    Fields estimate;
    Solution solution;
  };

  Level level(double time, const Fields &variables) const;
  Stage run_stage(const Level &earlier, const Level &later, double begin, double end, double weight,
                  const FieldList &fields);
  Solution solve(Fields rhs, const Fields &estimate, double time, double weight);
  Stage trapezoidal_stage(const State &state, const Level &start, double length, const FieldList &passengers);
  Step tr_bdf2(const State &state, double length);

  DynamicEquations &equations;
  const Operators &operators;
  const Transport &transport;
  TimeParameters parameters;
  Timings &timings;
};
} // namespace bora::internal
