#pragma once

#include "columns/air_fields.h"
#include "discretization/operators.h"
#include "text/named_values.h"

namespace bora::internal
{
/// What three-dimensional runs add to their statistics: extremes at the nodes, in SI units, and in a box the
/// mountain drag ∬ p' ∇b dx dy in N. Collective.
NamedValues air_figures(const Operators &operators, const AirFields &air);
} // namespace bora::internal
