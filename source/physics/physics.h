#pragma once

#include "physics/cell_physics.h"
#include "physics/physics_parameters.h"

namespace bora::internal
{
/// What some schemes have done.
struct PhysicsChange
{
  VolumeFields increments;   ///< What the variables must still gain; see AirVariables. There may be none.
  VolumeField exner_gain;    ///< What π' has gained at once, if anything.
  VolumeField density;       ///< Of the dry air, which is the same before and after.
  VolumeField precipitation; ///< In kg/m².
  VolumeField evaporation;   ///< Likewise.
};

/// Hands the columns to the schemes of `Physics/Schemes`, a block at a time.
class Physics
{
public:
  /// Collective. Throws InputError if the case lacks what a scheme needs.
  Physics(const PhysicsParameters &parameters, const AirSetting &setting);

  /// Which schemes act.
  enum Choice
  {
    all,
    condensing, ///< Those that are Condensing.
    others
  };

  bool has(Choice choice) const { return !chains[choice].empty(); }

  /// Completes the stored fields of the initial @p state. Collective.
  void start(AirState &state) const;

  /// When the variables get the schemes' changes, and the warming that was pending.
  enum class Timing
  {
    spread, ///< As increments.
    at_once,
    deferred ///< Only the water's weight counts at once. The warming stays pending.
  };

  /// Lets some schemes act on a @p state for a @p step (s). Its tracers and stored fields change in place.
  /// Collective.
  PhysicsChange advance(Choice choice, Timing timing, AirState &state, double step) const;

private:
  class Sweep;

  /// In the order in which they act.
  using Chain = std::vector<const BlockPhysics *>;

  Chain make_chain(const PhysicsParameters &parameters, Choice choice);

  const AirSetting &setting;
  std::vector<std::unique_ptr<BlockPhysics>> adapters;
  std::array<Chain, 3> chains;
  std::vector<const CellPhysics *> of_cells;
};
} // namespace bora::internal
