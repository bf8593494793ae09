#pragma once

#include "discretization/field.h"

#include <map>
#include <string>

namespace bora::internal
{
/// All that a run carries from one step to the next. Nothing else has a memory, so restarts are exact.
struct State
{
  double time = 0; ///< s
  Fields variables;
  Fields tracers;

  /// The variables `lag` seconds earlier, from which a scheme extrapolates. Empty at the start.
  Fields history;
  double lag = 0;

  /// Numbers that are the same on all ranks, such as the initial mass and running sums. They are stored in
  /// checkpoints under these names.
  std::map<std::string, double> memory;

  FieldList all_fields() const { return list_of({&variables, &tracers, &history}); }
};
} // namespace bora::internal
