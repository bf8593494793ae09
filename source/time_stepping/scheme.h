#pragma once

#include "time_stepping/state.h"

#include <limits>

namespace bora::internal
{
/// The outcome of trying a step.
template <typename FieldType>
struct BasicStep
{
  BasicState<FieldType> state;
  std::array<int, 2> iterations{}; ///< Of each stage's linear solve.
  int n_solves = 0;
  std::vector<FieldType> error; ///< The estimated local error of each variable, if asked for.
};

/// A time-stepping scheme, for any equations.
template <typename FieldType>
class BasicScheme
{
public:
  virtual ~BasicScheme() = default;

  /// A step of @p length seconds. Collective. Throws NumericalError if it fails.
  virtual BasicStep<FieldType> advance(const BasicState<FieldType> &state, double length) = 0;

  /// The longest stable step (s) from @p state. Collective.
  virtual double stable_step(const BasicState<FieldType> & /*state*/)
  {
    return std::numeric_limits<double>::infinity();
  }
};

using Step = BasicStep<Field>;
using Scheme = BasicScheme<Field>;
} // namespace bora::internal
