#pragma once

#include <bora/base/plugin.h>
#include <bora/equations/atmosphere_problem.h>
#include <bora/physics/water.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bora
{
/// One number for each level, from the ground up. Levels are not evenly spaced.
using Profile = std::vector<double>;

/// What physics knows of a column, and cannot change.
struct Column
{
  /// The number of levels.
  int size() const { return static_cast<int>(z.size()); }

  /// The dry air of level @p k, in kg/m². Times a mixing ratio, it is the mass that Bora conserves.
  double mass(int k) const { return density[k] * thickness[k]; }

  /// By how many K the condensation of 1 kg of vapour in each kg of dry air warms it, at constant pressure.
  double latent_warming(double temperature, double vapour, double liquid) const
  {
    return has_moist_heat_capacities ? water::latent_heat(temperature) / water::moist_cp(vapour, liquid)
                                     : water::constant_latent_heat / air::cp;
  }

  Location location;                         ///< Where it stands.
  double time = 0;                           ///< At the start of the step, in s.
  double gravity = earth::gravity;           ///< m/s²
  double ground = 0;                         ///< Its height above sea level, in m.
  double land_fraction = 0;                  ///< From 0 to 1.
  std::optional<double> surface_temperature; ///< In K, if the case has one.
  double surface_pressure = 0;               ///< Pa
  bool has_moist_heat_capacities = false;    ///< The choice of `Physics/Heat capacities` in a moist run.

  Profile z;          ///< Above sea level, in m.
  Profile thickness;  ///< Each level's share of the column, in m.
  Profile density;    ///< Of the dry air, in kg/m³.
  Profile exner;      ///< Π. The temperature is θΠ.
  Profile pressure;   ///< Pa
  Profile w;          ///< The upward wind, in m/s.
  Profile divergence; ///< ∇·u in 1/s, if a scheme needs_divergence().
};

/// What physics may change in a column.
struct ColumnState
{
  /// The mixing ratio of a tracer that the scheme lists in ColumnPhysics::tracers().
  Profile &tracer(const std::string &name);

  Profile theta;                          ///< The potential temperature, in K.
  Profile u;                              ///< The eastward wind, or that along x, in m/s.
  Profile v;                              ///< The northward wind, or that along y.
  std::map<std::string, Profile> tracers; ///< Those that any scheme lists, and all the water.
  double precipitation = 0;               ///< Add the water that leaves through the ground, in kg/m².
  double evaporation = 0;                 ///< Add the water that enters through it.
};

/**
 * A process that acts within each column, which `Physics/Schemes` selects. Register it with a RegisterPlugin.
 *
 * Before each step the schemes act one after another, in the order of that list. The dry air stays where it
 * is: when all have acted, the pressure follows from the gas law. A scheme is told the length of the step,
 * and must be stable however long that is. For fields of its own, the date or speed, take BlockPhysics.
 */
class ColumnPhysics : public Plugin
{
public:
  /// Changes the @p state by what the process does in a @p step, in s.
  virtual void advance(const Column &column, double step, ColumnState &state) const = 0;

  /// The names of the tracers that it uses. Bora adds them to the default of `Tracers/Names`.
  virtual std::vector<std::string> tracers() const { return {}; }

  /// If so, the tracers `vapour`, `cloud` and `rain` are water, which has weight and a budget.
  virtual bool is_moist() const { return false; }

  /// If so, a case without a surface temperature is refused.
  virtual bool needs_surface_temperature() const { return false; }

  /// Whether it reads Column::divergence.
  virtual bool needs_divergence() const { return false; }
};
} // namespace bora
