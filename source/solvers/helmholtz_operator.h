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
template <typename Real>
class BasicHelmholtzOperator
{
public:
  using Pack = PackOf<Real>;

  BasicHelmholtzOperator(const Operators &operators, const BasicFaceExchange<Real> &faces,
                         const HelmholtzCoefficients &coefficients);

  /// The operator with the C of @p other, whose memory it shares, and another @p a.
  BasicHelmholtzOperator(const BasicHelmholtzOperator &other, const Nodal &a);

  const Space &space() const { return operators->space(); }
  const Array<Real> &mass() const { return masses; }

  /// K in a batch: at each velocity node the packs xx, xy, yx and yy.
  const Real *stiffness(const Space::Batch &batch) const
  {
    return &(*tensors)[4 * batch.start(Kind::velocity)];
  }

  /// Collective.
  void apply(const Real *pressure, Real *result) const { apply_together({{this, pressure, result}}, {}); }

  struct Product
  {
    const BasicHelmholtzOperator *helmholtz;
    const Real *pressure;
    Real *result;
  };

  /// Applies different operators on one space, with one message a neighbour for all. Collective. Calls @p
  /// finish for each product and batch once its result is complete, and still in the cache. From then on that
  /// batch of the pressure is not read.
  static void apply_together(const std::vector<Product> &products,
                             const std::function<void(std::size_t product, std::size_t batch)> &finish);

  /// A batch's own part of the result, and its outward fluxes, given the neighbours' traces.
  void apply_in_batch(const Space::Batch &batch, const Real *pressure, const Real *neighbours, Real *result,
                      Real *outward) const;

private:
  using Traces = typename BasicFaceExchange<Real>::Traces;

  void set_masses(const Nodal &a);

  const Operators *operators;
  const BasicFaceExchange<Real> *faces;
  Array<Real> masses;
  std::shared_ptr<Array<Real>> tensors;
  mutable Traces traces;
};

using HelmholtzOperator = BasicHelmholtzOperator<double>;
} // namespace bora::internal
