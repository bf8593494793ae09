#pragma once

#include "discretization/operators.h"

namespace bora::internal
{
/// The largest Courant numbers of a step of one second.
struct CourantRates
{
  double wind;
  double waves;
};

/// As in the paper, a speed is compared with the cell's width at the node over the velocity's degree. The
/// @p speed of the fastest waves is in m/s, at the velocity nodes. Collective.
CourantRates largest_courant_rates(const Operators &operators, const NodalVector &velocity,
                                   const Nodal &speed);
} // namespace bora::internal
