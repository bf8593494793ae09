#pragma once

#include "physics/column_air.h"

namespace bora::internal
{
/// The mean of a column's cumulus updraughts (Tiedtke 1989; Bechtold et al. 2008). Its masses are shares of
/// the flux through its base.
struct Plume
{
  enum class Kind
  {
    deep,
    shallow
  };

  /// The boundary layer in which it has its roots.
  struct Roots
  {
    double height;   ///< m
    double velocity; ///< Of the thermals, in m/s.
  };

  /// What it does in one level.
  struct Level
  {
    double entrained = 0;
    double leaving = 0;   ///< Through the top.
    double raining = 0;   ///< The share of its water that rains out.
    double condensed = 0; ///< The share of the rest that is cloud.
  };

  /// Condensate turns into rain at the @p conversion rate, in 1/s.
  Plume(const ColumnAir &air, Kind kind, const Roots &roots, double conversion);

  bool exists() const { return base >= 0 && static_cast<int>(levels.size()) > base; }

  std::vector<Level> levels; ///< From the ground to its top.
  int base = -1;             ///< The first level with cloud.
  double base_height = 0;    ///< m
  double cape = 0;           ///< Its buoyancy's work in the cloud, in J/kg.
  double inhibition = 0;     ///< The work against it before it rises freely.
  double stabilization = 0;  ///< The CAPE that the air's sinking removes, for each kg/m² through its base.
};

/// Lets a @p mass (kg/m²) of air pass through the base of a @p plume, while the air around it sinks. The
/// detrained @p cloud is added. Returns the rain that forms in each level, in kg/m².
Profile overturn(const Plume &plume, double mass, ColumnAir &air, Profile &cloud);
} // namespace bora::internal
