#pragma once

#include "atmosphere/background_fields.h"

namespace bora::internal
{
/**
 * The wind's response to a pressure π', column by column:
 *
 *     (1 + τσ + τf k×) u = u₀ - P ∇π',      S (w - w₀) = -P ∂π'/∂z.
 *
 * P is the pressure's push τ cp θ, and S the stiffness that buoyancy adds. The equations are tested only with
 * the winds w = u·s + F/m, where s = ∇z is the levels' slope and F a continuous flux that vanishes at ground
 * and lid. The gradient is then taken along the levels alone, and the slope's part comes through that
 * constraint. With T for the inverse of the first bracket and ū = T (u₀ - P ∇π'), eliminating u and w leaves
 *
 *     ∫ (J I / P) (F/m - w̄) φ dζ = ∫ π' φ' dζ,      w̄ = w₀ - s·ū,      1/I = 1/S + s·Ts,
 *
 * for all fluxes φ; and then u = ū + I (w̄ - F/m) Ts.
 */
template <typename Real>
class Momentum
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using Columns = BasicColumns<Real>;
  using Background = BasicBackground<Real>;

  /// One pack of columns. The results may overwrite what is given.
  struct Column
  {
    const Pack *pressure;
    const Pack *u0; ///< Null, with the next two, for zero.
    const Pack *v0;
    const Pack *w0;
    Pack *u; ///< Holds the gradient of the pressure at first.
    Pack *v;
    Pack *w;
    Pack *flux_slope; ///< ∂F/∂ζ
  };

  /// Valid until the space changes.
  explicit Momentum(const Background &background);

  /// Sets τ for Coriolis's force and the sponges. Call set_column() for each pack afterwards.
  void set_weight(double weight) { tau = static_cast<Real>(weight); }

  /// Sets P and S in pack @p c.
  void set_column(std::size_t c, const Pack *push, const Pack *stiffness);

  /// The coefficient of F in the equation above, J I/(P m).
  const VolumeField &flux_inertia() const { return flux_inertias; }

  void respond(std::size_t c, const Column &column) const;

private:
  class Turning;

  const Background &background;
  const Columns &columns;
  Real tau = 0;
  VolumeField pushes;
  VolumeField inertias; ///< I, over mountains.
  VolumeField flux_inertias;
  FluxSystem<Real> system;
  mutable Array<Pack> work;
};
} // namespace bora::internal
