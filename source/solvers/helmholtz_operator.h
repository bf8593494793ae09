#pragma once

#include "discretization/operators.h"

#include <memory>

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

  /// The operator with the C of @p other, whose memory it shares, and another @p a.
  HelmholtzOperator(const HelmholtzOperator &other, const Nodal &a);

  const Space &space() const { return operators->space(); }
  const Nodal &mass() const { return masses; }

  /// K in a batch: at each velocity node the packs xx, xy, yx and yy.
  const double *stiffness(const Space::Batch &batch) const
  {
    return &(*tensors)[4 * batch.start(Kind::velocity)];
  }

  /// Collective.
  void apply(const double *pressure, double *result) const { apply_together({{this, pressure, result}}, {}); }

  struct Product
  {
    const HelmholtzOperator *helmholtz;
    const double *pressure;
    double *result;
  };

  /// Applies different operators on one space, with one message a neighbour for all. Collective. Calls @p
  /// finish for each product and batch once its result is complete, and still in the cache. From then on that
  /// batch of the pressure is not read.
  static void apply_together(const std::vector<Product> &products,
                             const std::function<void(std::size_t product, std::size_t batch)> &finish);

  /// A batch's own part of the result, and its outward fluxes, given the neighbours' traces.
  void apply_in_batch(const Space::Batch &batch, const double *pressure, const double *neighbours,
                      double *result, double *outward) const;

private:
  void set_masses(const Nodal &a);

  const Operators *operators;
  Nodal masses;
  std::shared_ptr<Array<double>> tensors;
  mutable FaceExchange::Traces traces;
};
} // namespace bora::internal
