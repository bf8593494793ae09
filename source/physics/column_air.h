#pragma once

#include <bora/physics/block_physics.h>

#include <vector>

/// @file What the schemes of the suite share. They take the heat capacity of dry air, and constant latent
/// heats.
namespace bora::internal
{
using Profile = std::vector<double>;

constexpr double freezing_point = 273.15;                      ///< K
constexpr double heat_of_vapour = water::constant_latent_heat; ///< J/kg
constexpr double heat_of_fusion = 3.337e5;                     ///< J/kg
constexpr double von_karman = 0.4;
constexpr double stefan_boltzmann = 5.670374e-8; ///< W/(m² K⁴)
constexpr water::SaturationLaw over_water{};
constexpr water::SaturationLaw over_ice{611.2, 22.46, 273.15, 0.53};

/// Saturated vapour, and its change with the temperature.
struct Saturation
{
  Saturation(const water::SaturationLaw &law, double temperature, double pressure)
      : vapour(law.mixing_ratio(temperature, pressure)),
        slope(vapour * (1 + vapour / water::epsilon) * law.a * (law.t0 - law.t1) /
              ((temperature - law.t1) * (temperature - law.t1)))
  {
  }

  /// Of any vapour beyond saturation, only this share must condense, because its @p heat (J/kg) warms the
  /// air.
  double damping(double heat) const { return 1 / (1 + heat / air::cp * slope); }

  double vapour;
  double slope; ///< 1/K
};

/// One column of a block after another. Each level is a finite volume between two faces.
class ColumnAir
{
public:
  explicit ColumnAir(ColumnBlock &block);

  void load(int i);

  /// Writes the temperature, the vapour and the wind back.
  void store() const;

  /// The same for one more field on the levels.
  Profile read(const BlockView<double> &field) const;
  void write(const Profile &values, const BlockView<double> &field) const;

  /// cp T + g z, in J/kg. Mixing it keeps the energy, as mixing θ would not.
  double static_energy(int k) const { return air::cp * temperature[k] + gravity * z[k]; }

  double virtual_theta(int k) const
  {
    return temperature[k] * (1 + vapour[k] * (1 / water::epsilon)) / (exner[k] * (1 + vapour[k]));
  }

  /// The square of the buoyancy frequency at the face under level @p k, in 1/s².
  double stability(int k) const;

  int n;           ///< The number of levels.
  double gravity;  ///< m/s²
  Profile z;       ///< Above the ground, in m.
  Profile faces;   ///< Face k is the bottom of level k.
  Profile mass;    ///< kg/m²
  Profile density; ///< kg/m³
  Profile exner;
  Profile pressure; ///< Pa
  Profile temperature;
  Profile vapour;
  Profile u;
  Profile v;

private:
  const ColumnBlock &block;
  int column = 0;
  BlockView<double> theta_view, vapour_view, u_view, v_view;
};
} // namespace bora::internal
