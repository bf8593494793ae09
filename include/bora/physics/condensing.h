#pragma once

#include <bora/physics/water.h>

namespace bora
{
/**
 * A second base for a BlockPhysics or ColumnPhysics that removes supersaturation. Bora then couples it to the
 * dynamics at second order in time.
 *
 * Each stage of a step foresees the latent heat by saturation(), so that air gets it while it rises. That
 * heat is taken back before the scheme acts at the step's end, so the scheme alone decides what condenses.
 *
 * A step of up to `longest_split_step` calls the scheme twice: for half of it before all other schemes, and
 * for the other half at its end. A longer one calls it in its turn for the whole step, and at its end for 0
 * s. The other schemes find the rain of those extra calls in their block's precipitation, when they next act.
 */
class Condensing
{
public:
  /// In s. Beyond a third of the buoyancy period, the air would ring with changes that come all at once.
  static constexpr double longest_split_step = 200;

  virtual ~Condensing() = default;

  /// The formula by which it judges the air.
  virtual water::SaturationLaw saturation() const { return {}; }

  /// Whether the tracer `cloud` evaporates at once in air below that saturation.
  virtual bool evaporates_cloud() const { return true; }
};
} // namespace bora
