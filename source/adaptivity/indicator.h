#pragma once

#include "discretization/operators.h"

namespace bora::internal
{
/// A quantity that adaptivity watches, and the size below which its variations are noise.
struct WatchedField
{
  Fields parts; ///< Of one Kind, such as a vector's components or a column's levels. Their squares add up.
  double noise_floor;
};

/**
 * The degree that each own cell asks for: its present one, one more, or one less. Collective.
 *
 * A *shell* r is the set of modes with max(k, l) = r. Dropping the top shell makes an error of just its size,
 * which is compared with the field's variation within a cell, averaged over the domain. That spreads the
 * error evenly, and ignores both a field's mean and noise in its flat parts.
 */
std::vector<int> indicated_degrees(const Operators &operators, const std::vector<WatchedField> &fields,
                                   double tolerance);

/// Raises the own cells' @p degrees to those of the cells from which the wind will come within @p horizon
/// seconds, and to one below their neighbours'. A cell must have its degree before a feature arrives.
void anticipate(const Space &space, const Field &u, const Field &v, double horizon,
                std::vector<int> &degrees);
} // namespace bora::internal
