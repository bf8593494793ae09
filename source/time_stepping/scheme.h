#pragma once

#include "time_stepping/state.h"

#include <limits>

namespace bora::internal
{
/// The outcome of trying a step.
struct Step
{
  State state;
  std::array<int, 2> iterations{}; ///< Of each stage's linear solve.
  int n_solves = 0;
  Fields error; ///< The estimated local error of each variable, if asked for.
};

/// A time-stepping scheme, for any Equations.
class Scheme
{
public:
  virtual ~Scheme() = default;

  /// A step of @p length seconds. Collective. Throws NumericalError if it fails.
  virtual Step advance(const State &state, double length) = 0;

  /// The longest stable step (s) from @p state. Collective.
  virtual double stable_step(const State & /*state*/) { return std::numeric_limits<double>::infinity(); }
};
} // namespace bora::internal
