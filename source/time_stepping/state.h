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

  /// Fields that stay where they are, such as the rain that has fallen. Time schemes leave them to the model.
  std::vector<FieldType> stored = {};

  /// In the order of the checkpoints.
  std::vector<const FieldType *> all_fields() const { return fields_of<const FieldType>(*this); }
  std::vector<FieldType *> all_fields_to_change() { return fields_of<FieldType>(*this); }

private:
  template <typename Pointee, typename Self>
  static std::vector<Pointee *> fields_of(Self &state)
  {
    std::vector<Pointee *> fields;
    for (auto *group : {&state.variables, &state.tracers, &state.history, &state.stored})
      for (Pointee &field : *group)
        fields.push_back(&field);
    return fields;
  }
};

using State = BasicState<Field>;
} // namespace bora::internal
