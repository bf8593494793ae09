#pragma once

#include "columns/true_gradient.h"

namespace bora::internal
{
/// In m²/s.
template <typename Real>
struct EddyCoefficients
{
  BasicVolumeField<Real> horizontal;
  BasicVolumeField<Real> vertical;
};

/**
 * One step of ρ ∂q/∂t = div(ρ K grad q), with coefficients that vary, along true horizontals and the
 * vertical. It keeps the sum of ρq, lets nothing through walls, ground or lid, and is stable at any step.
 *
 * The vertical part is one backward step. The horizontal part takes a few Runge-Kutta-Legendre stages (Meyer,
 * Balsara and Aslam 2014), of which s cover s (s + 1)/2 forward steps. Over slopes it couples thin levels,
 * and that stiff part is damped implicitly, as in Douglas's stabilizing correction. All functions are
 * collective.
 */
template <typename Real>
class EddyMixing
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using Columns = BasicColumns<Real>;

  /// The @p coefficients are multiplied by the @p factor. Horizontal ones are cut off where they would remove
  /// the finest waves many times over in the @p step (s).
  EddyMixing(const Columns &columns, const VolumeField &density, const EddyCoefficients<Real> &coefficients,
             double factor, double step);

  /// What a scalar gains in the step.
  VolumeField change(const VolumeField &field) const;

private:
  /// The systems mₖ xₖ + cₖ (xₖ - xₖ₊₁) + cₖ₋₁ (xₖ - xₖ₋₁) = rₖ, factorized by Thomas's algorithm.
  struct Tridiagonal
  {
    /// For the masses m, and the conductances c in the gaps.
    void factorize(std::size_t c, const Pack *masses, const Pack *conductances);
    void solve(std::size_t c, Pack *values) const;

    VolumeField inverse_pivots;
    VolumeField passed; ///< The conductance above a level, over its pivot.
  };

  /// The change in a forward step along the horizontals, with the stabilizing correction.
  VolumeField forward_change(const VolumeField &field) const;

  const Columns &columns;
  TrueGradient<Real> gradient;
  VolumeField masses;       ///< ρ Δz
  VolumeField conductivity; ///< ρ Δz K Δt, horizontally.
  Tridiagonal over_slopes;
  Tridiagonal vertical;
  int n_stages = 0;
};
} // namespace bora::internal
