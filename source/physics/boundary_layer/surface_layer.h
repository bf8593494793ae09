#pragma once

#include <optional>

namespace bora::internal
{
/// The air between the ground and the lowest level, by the similarity theory of Monin and Obukhov, with the
/// functions of Dyer (1974) in unstable air and of Beljaars and Holtslag (1991) in stable air.
class SurfaceLayer
{
public:
  struct Air
  {
    double height; ///< Of the lowest level, in m.
    double speed;  ///< There, with the gusts of convection, in m/s.
    double gravity;
    double buoyancy; ///< g/θv times the ground's θv less the air's, in m/s².

    /// In its place, if the ground's flux is given: that of buoyancy, in m²/s³.
    std::optional<double> buoyancy_flux = {};
  };

  /// In m. Zeros stand for the sea's, which follow from the stress.
  struct Roughness
  {
    double momentum = 0;
    double heat = 0;
  };

  SurfaceLayer(const Air &air, Roughness given);

  double friction_velocity() const { return u_star; }

  /// The fluxes over the density and the difference between the air and the ground, in m/s.
  double momentum_exchange() const { return u_star * u_star / air.speed; }
  double heat_exchange() const;

  /// The share of the way from the ground's temperature or humidity to the lowest level's that is made at 2
  /// m.
  double share_at_screen() const { return heat_profile(2) / heat_profile(air.height); }

  /// The wind at 10 m over that of the lowest level. Anemometers stand on grass, even in a forest.
  double share_at_mast() const;

private:
  /// κ/u* times the wind at a height @p z over ground of the roughness @p z0, and likewise for heat.
  double wind_profile(double z, double z0) const;
  double heat_profile(double z) const;

  Air air;
  Roughness roughness;
  double u_star = 0;
  double inverse_length = 0; ///< Of Obukhov.
};
} // namespace bora::internal
