#pragma once

#include "shallow_water/shallow_water.h"

namespace bora::internal
{
/**
 * Eulerian DG for shallow water, in the vector-invariant form
 *
 *     ∂h/∂t = -div(h u),    ∂u/∂t = -grad(G) - (ζ + f) k × u,    G = g (h + b) + |u|² / 2.
 *
 * Jumps of G and of the normal mass flux are damped at the gravity waves' speed, which is Roe's flux in
 * subcritical flow; jumps of the tangential wind are damped at the normal wind's speed. All three vanish in a
 * lake at rest. Valid until the space changes.
 */
class UpwindShallowWater
{
public:
  /// The surface height at the pressure nodes, and the wind's two covariant components at the velocity nodes.
  using Values = std::array<Nodal, 3>;

  UpwindShallowWater(const ShallowWater &equations, const Operators &operators);

  /// Starts from the variables @p q, and fixes the speeds at which jumps are damped.
  void load(const Fields &q);

  /// Replaces the values by @p base plus @p factor times their tendency. Collective.
  void update(const Values &base, double factor);

  const Values &values() const { return current; }

  /// The values as the equations' variables.
  Fields variables() const;

  /// The largest `measure(degree, along_x, along_y)` on this rank, of the speeds of the fastest waves in
  /// reference lengths a second. Each argument but the first is one cell's largest.
  double fastest(const Fields &q, const std::function<double(int, double, double)> &measure) const;

private:
  using Var = ShallowWater::Var;
  struct Tables;
  template <int m, int n>
  class Kernel;

  /// What the cells hold on their faces, and what their neighbours do.
  struct Traces
  {
    Array<double> own;
    Array<double> others;
  };

  void exchange_traces();

  const ShallowWater &equations;
  const Operators &operators;
  const Space &space;
  FaceExchange faces;
  Nodal orography;
  std::shared_ptr<Tables> tables;
  Values current;
  Traces head;        ///< G.
  Traces outflow;     ///< The outward mass flux; after the exchange, this side's half of the upwind flux.
  Traces circulation; ///< The covariant wind along the face, anticlockwise around the cell.
};
} // namespace bora::internal
