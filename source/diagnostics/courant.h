#pragma once

#include "equations/equations.h"

namespace bora::internal
{
/// The largest Courant numbers of a step of one second. As in the paper, a speed is compared with the cell's
/// width at the node over the velocity's degree.
struct CourantRates
{
  /// Collective.
  CourantRates(const Operators &operators, const Equations &equations, const Fields &variables);

  double wind;
  double waves;
};
} // namespace bora::internal
