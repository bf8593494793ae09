#pragma once

#include "columns/vertical_grid.h"
#include "numerics/array.h"
#include "numerics/simd.h"

namespace bora::internal
{
/**
 * A problem for the vertical flux F in each of many columns: with all fluxes φ that vanish at ground and lid,
 *
 *     ∫ (a F φ + b F' φ') dζ = ∫ (x φ + y φ') dζ.
 *
 * The prime is ∂/∂ζ, and a, b, x and y are given at the levels. The matrix is banded, symmetric and positive
 * definite, and is held as L D Lᵀ. Null stands for zero among the arguments, or for a result that is not
 * wanted.
 */
template <typename Real>
class FluxSystem
{
public:
  using Pack = PackOf<Real>;

  /// For @p n_columns packs of columns.
  FluxSystem(const VerticalGrid &grid, std::size_t n_columns);

  /// Sets the matrix of pack number @p c.
  void factorize(std::size_t c, const Pack *a, const Pack *b);

  /// Sets F at the flux levels, then F and F' at the levels. The last two may overwrite @p x and @p y.
  void solve(std::size_t c, const Pack *x, const Pack *y, Pack *flux, Pack *values, Pack *slopes) const;

private:
  /// For each of a layer's flux levels but the top one: 1/D, then the column of L under it.
  static constexpr int factors_per_layer(int n) { return n + n * (n + 1) / 2; }

  const VerticalGrid *grid;
  KernelMatrix tests; ///< From x and y at a layer's levels to its flux levels, on the reference interval.
  Array<Pack> factors;
};
} // namespace bora::internal
