#pragma once

#include <cstddef>

namespace bora::internal
{
/// The scalar @p field on the grid of @p target. They are both a GlobalField, or both a MapField.
template <typename Field>
Field resampled(const Field &field, Field target)
{
  if (have_one_grid(field, target))
    return field;
  for (std::size_t i = 0; i < target.values.size(); ++i)
    target.values[i] = value_at(field, target.place(i));
  return target;
}
} // namespace bora::internal
