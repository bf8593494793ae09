#pragma once

#include <bora/base/plugin.h>

#include "columns/cartesian_wind.h"
#include "columns/eddy_mixing.h"

namespace bora::internal
{
/// The scheme `turbulence` of `Physics/Schemes`. It couples columns, so it is no ColumnPhysics.
struct TurbulenceParameters : Plugin
{
  void declare_parameters(const ParameterSection &section) override;

  double constant = 0.25;
  double prandtl_number = 1. / 3;
};

/**
 * Mixing by the eddies that the mesh cannot resolve (Smagorinsky 1963, Lilly 1962). With the deformation S,
 * the buoyancy frequency N and the distances Δx and Δz between nodes, the viscosities are
 *
 *     Kv = ℓ² √max(S² - N²/Pr, 0),      1/ℓ² = 1/(c min(Δx, Δz))² + 1/(κ height)²,
 *     Kh = Kv + c² max(Δx² - Δz², 0) Sh.
 *
 * Sh is the horizontal deformation: in cells that are wider than deep, the eddies between the two sizes are
 * flat, and stratification does not stop them. Heat and tracers mix 1/Pr times as fast. Valid until the space
 * changes.
 */
template <typename Real>
class Turbulence
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;
  using VolumeVector = BasicVolumeVector<Real>;
  using Columns = BasicColumns<Real>;

  /// Collective.
  Turbulence(const TurbulenceParameters &parameters, const Columns &columns, double gravity);

  /// The whole values of the air, or what they gain.
  struct Air
  {
    VolumeField u;
    VolumeField v;
    VolumeField w;
    VolumeField theta; ///< θρ
  };

  /// What the @p air of this dry @p density gains in a @p step (s). The @p tracers change in place.
  /// Collective.
  Air advance(const Air &air, const VolumeField &density, VolumeFields &tracers, double step) const;

private:
  /// @p wind has the Cartesian components of the horizontal wind.
  EddyCoefficients<Real> viscosities(const Air &air, const VolumeFields &wind) const;

  const TurbulenceParameters &parameters;
  const Columns &columns;
  double gravity;
  CartesianWind<Real> cartesian;
};
} // namespace bora::internal
