#pragma once

#include "discretization/operators.h"

namespace bora::internal
{
/// The problem a p - div(C grad p) = r. The tensor C, in each cell's frame, need not be symmetric.
struct HelmholtzCoefficients
{
  Nodal a;                      ///< At the pressure nodes.
  std::array<NodalVector, 2> c; ///< By row and column, at the velocity nodes.
};

/// The matrix-free Helmholtz operator times the area: mass p - div(K grad p) on the reference square.
class HelmholtzOperator
{
public:
  HelmholtzOperator(const Operators &operators, const HelmholtzCoefficients &coefficients);

  const Space &space() const { return operators->space(); }
  const Nodal &mass() const { return masses; }

  /// K in a batch: at each velocity node the packs xx, xy, yx and yy.
  const double *stiffness(const Space::Batch &batch) const
  {
    return &tensors[4 * batch.start(Kind::velocity)];
  }

  /// Collective. Calls @p finish for each batch once its result is complete, and still in the cache. From
  /// then on that batch of @p pressure is not read.
  void apply(const double *pressure, double *result,
             const std::function<void(std::size_t batch)> &finish = {}) const;

  /// A batch's own part of the result, and its outward fluxes, given the neighbours' traces.
  void apply_in_batch(const Space::Batch &batch, const double *pressure, const double *traces, double *result,
                      double *outward) const;

private:
  const Operators *operators;
  Nodal masses;
  Array<double> tensors;
  mutable Array<double> own;
  mutable Array<double> neighbours;
};
} // namespace bora::internal
