#pragma once

#include "discretization/field.h"

#include <map>
#include <string>

namespace bora::internal
{
/// All that a run carries from one step to the next. Nothing else has a memory, so restarts are exact.
template <typename FieldType>
struct BasicState
{
  double time = 0; ///< s
  std::vector<FieldType> variables;
  std::vector<FieldType> tracers;

  /// The variables `lag` seconds earlier, from which a scheme extrapolates. Empty at the start.
  std::vector<FieldType> history;
  double lag = 0;

  /// Numbers that are the same on all ranks, such as the initial mass and running sums. They are stored in
  /// checkpoints under these names.
  std::map<std::string, double> memory;

  std::vector<const FieldType *> all_fields() const
  {
    std::vector<const FieldType *> fields;
    for (const auto *group : {&variables, &tracers, &history})
      for (const FieldType &field : *group)
        fields.push_back(&field);
    return fields;
  }
};

using State = BasicState<Field>;
} // namespace bora::internal
