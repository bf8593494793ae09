#pragma once

#include "fields/particles.h"

namespace bora::internal
{
/// What the precipitation of one kind does in one level.
class Hydrometeors
{
public:
  /// For a @p content in kg/m³, in air of that @p density and @p temperature.
  Hydrometeors(const Particles &kind, double content, double density, double temperature);

  double speed() const;    ///< At which its mass falls, in m/s.
  double sweeping() const; ///< The share of the air that it passes through in a second.
  double ventilation()
      const; ///< Times a diffusivity, the rate at which it brings the air to its own state, in 1/m².
  double
  freezing(double supercooling) const; ///< The share of its drops that freezes in a second (Bigg 1953).

private:
  const Particles &kind;
  double intercept;
  double size;          ///< 1/λ
  double typical_speed; ///< Of a particle of that size.
};
} // namespace bora::internal
