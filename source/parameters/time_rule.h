#pragma once

#include "parameters/field_formula.h"

namespace bora::internal
{
/// A quadrature for the mean of a formula over a step.
struct TimeRule
{
  std::vector<double> times;   ///< In s.
  std::vector<double> weights; ///< Their sum is 1.

  /// Of a function of the time.
  template <typename Function>
  double mean(const Function &function) const
  {
    double sum = 0;
    for (std::size_t i = 0; i < times.size(); ++i)
      sum += weights[i] * function(times[i]);
    return sum;
  }
};

/// Finds the rules that give a formula's mean over a step to about a thousandth, however short its features.
/// They depend on nothing but the formula and the step, so all ranks and a resumed run find the same.
class TimeRules
{
public:
  explicit TimeRules(FieldFormula source);

  /// Just the middle, if that is enough. A steady formula gets t = 0.
  TimeRule for_step(double start, double end) const;

private:
  class Builder;

  FieldFormula formula;
  std::vector<FieldFormula::Coordinates> places; ///< At which the formula is watched.
};
} // namespace bora::internal
