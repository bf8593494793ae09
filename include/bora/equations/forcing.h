#pragma once

#include <bora/base/plugin.h>
#include <bora/equations/atmosphere_problem.h>
#include <bora/equations/problems.h>

namespace bora
{
/**
 * A pointwise term on the right-hand side of the equations, which `Forcing/Names` selects. Derive from
 * ShallowWaterForcing, SliceForcing or AtmosphereForcing, and register with a RegisterPlugin.
 *
 * The term is explicit and of second order in time, so its time scale must be a few steps or more.
 */
class Forcing : public Plugin
{
public:
  /// Whether it changes the total mass, which rules out the mass fixer.
  virtual bool changes_mass() const = 0;
};

/// A forcing of the shallow-water equations.
class ShallowWaterForcing : public Forcing
{
public:
  /// What it adds to the rate of change, per second, of each part of the @p state. The @p depth is in m.
  virtual ShallowWaterValues rates(const Place &place, double time, const ShallowWaterValues &state,
                                   double depth) const = 0;
};

/// A forcing of the Euler equations on a slice.
class SliceForcing : public Forcing
{
public:
  /// What it adds to the rate of change, per second, of each part of the @p state. @p x and @p z are in m.
  virtual SliceValues rates(double x, double z, double time, const SliceValues &state) const = 0;
};

/// A forcing of the atmosphere in three dimensions. For processes that need a whole column, or are fast, see
/// ColumnPhysics.
class AtmosphereForcing : public Forcing
{
public:
  /// What it adds to the rate of change, per second, of each part of the @p state. @p z is in m.
  virtual AirValues rates(const Location &location, double z, double time, const AirValues &state) const = 0;
};
} // namespace bora
