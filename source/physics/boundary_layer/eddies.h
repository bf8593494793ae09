#pragma once

#include "physics/column_air.h"

namespace bora::internal
{
/// The turbulence of a column (Holtslag and Boville 1993). Within the boundary layer its diffusivity has a
/// given shape, and thermals carry the ground's fluxes upward regardless of the gradient. Elsewhere it
/// follows the local shear and stability.
struct Eddies
{
  /// @p u_star is the friction velocity. The @p buoyancy_flux of the ground is in m²/s³.
  Eddies(const ColumnAir &air, double u_star, double buoyancy_flux);

  double height = 0;              ///< Of the boundary layer, in m.
  double convective_velocity = 0; ///< w*, in m/s.

  // At the faces, from the ground's on:
  Profile viscosity;   ///< m²/s
  Profile diffusivity; ///< Of heat and water.
  Profile thermals;    ///< The share of the ground's flux that they carry.
};
} // namespace bora::internal
