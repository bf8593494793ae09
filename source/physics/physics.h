#pragma once

#include "fields/air_fields.h"
#include "physics/physics_parameters.h"

namespace bora::internal
{
/// What physics adds in one step.
struct PhysicsChange
{
  VolumeFields variables;        ///< See AirVariables.
  VolumeField net_precipitation; ///< Less the evaporation, in kg/m².
};

/// Hands the columns to the schemes of `Physics/Schemes`, a block at a time.
class Physics
{
public:
  /// Collective. Throws InputError if the case lacks what a scheme needs.
  Physics(const PhysicsParameters &parameters, const AirSetting &setting);

  /**
   * Lets the schemes act on a @p state for a @p step (s). Its tracers and stored fields change in place. The
   * dry density p₀ Π^(cv/R) / (R θρ (1 + all water)) is the same before, and after the change is added.
   * Collective.
   */
  PhysicsChange advance(AirState &state, double step) const;

private:
  class Sweep;

  const AirSetting &setting;
  std::vector<const BlockPhysics *> schemes;
  std::vector<std::unique_ptr<BlockPhysics>> adapters;
};
} // namespace bora::internal
