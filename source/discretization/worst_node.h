#pragma once

#include "discretization/field.h"

#include <string>

namespace bora::internal
{
/// The largest of some values over all ranks, and its place in words. Not-a-number counts as infinite.
struct WorstNode
{
  /// Collective.
  WorstNode(const Space &space, Kind nodes, const Nodal &values);

  double value;
  std::string place;
};

/// The largest of this rank's values; infinity if one is not a number.
double own_maximum(const Nodal &values);

/// Throws NumericalError on all ranks, naming the field and a place, unless all values are finite.
void require_finite(const Field &field, const std::string &name);

/// Likewise, unless all values are positive.
void require_positive(const Space &space, Kind nodes, Nodal values, const std::string &subject);
} // namespace bora::internal
