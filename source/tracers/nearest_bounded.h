#pragma once

#include "tracers/bounds.h"

namespace bora::internal
{
/**
 * Moves a cell's polynomial of @p size × @p size modes a @p share of the way to a nearby one that is within
 * the bounds on a fine grid. The new one has the same mass, which is the product with @p moments, and as far
 * as possible the same slopes: flattening those is what makes a limiter diffuse. The result is close to the
 * bounds but not surely within them, and is continuous in the polynomial.
 */
void approach_bounds(double *modes, const double *moments, int size, const Bounds &bounds, double share);
} // namespace bora::internal
