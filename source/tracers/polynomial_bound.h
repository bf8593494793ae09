#pragma once

#include "numerics/tensor_product.h"

namespace bora::internal
{
/**
 * Bounds a cell's polynomial in the whole reference square, by its Bernstein coefficients on 64 × 64 patches.
 * Only the patches that could hold the extreme are visited. The result depends continuously on the
 * polynomial, and lies beyond a smooth extreme by under 1e-3 of the polynomial's variation in the cell.
 */
class PolynomialBound
{
public:
  /// From @p size × @p size Legendre modes.
  PolynomialBound(const double *modes, int size);

  /// An upper bound of @p sign times the polynomial, or @p at_least if that is one.
  double highest(double sign, double at_least) const;

private:
  int size;
  CellValues coefficients;
};
} // namespace bora::internal
