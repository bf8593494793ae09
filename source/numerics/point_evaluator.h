#pragma once

#include "numerics/simd.h"

namespace bora::internal
{
/// Evaluates one cell's Legendre polynomials at arbitrary points of the reference square [-1, 1]².
class PointEvaluator
{
public:
  virtual ~PointEvaluator() = default;

  /// Prepares for polynomials of up to @p size modes a direction.
  virtual void set_points(const Pack *x, const Pack *y, int n_packs, int size) = 0;

  /// The values at the points of the polynomial with @p size × @p size modes.
  virtual void evaluate(const double *modes, int size, Pack *values) = 0;
};

/// The fast evaluator: it tabulates the basis once for all fields, vectorized across points.
class BasisTable final : public PointEvaluator
{
public:
  void set_points(const Pack *x, const Pack *y, int n_packs, int size) override;
  void evaluate(const double *modes, int size, Pack *values) override;

  /// The transpose of evaluate(): for each mode, the sum over the points of value × mode.
  void integrate(const Pack *values, int size, double *moments) const;

private:
  int n_packs = 0;
  int table_size = 0;
  Array<Pack> basis; ///< For each pack: the modes along x, then along y.
};
} // namespace bora::internal
