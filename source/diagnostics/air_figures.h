#pragma once

#include "discretization/operators.h"
#include "fields/air_fields.h"
#include "text/named_values.h"

namespace bora::internal
{
/// What three-dimensional runs add to their statistics: extremes at the nodes, in SI units, and in a box the
/// mountain drag ∬ p' ∇b dx dy in N. Collective.
NamedValues air_figures(const Operators &operators, const AirFields &air);

/// The least and the greatest value. The first is collective, and the second covers this rank alone.
Range range_at_nodes(const VolumeField &field);
Range own_range_at_nodes(const VolumeField &field);
} // namespace bora::internal
