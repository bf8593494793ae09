#pragma once

#include "fields/air_fields.h"

namespace bora::internal
{
/// A second base for a BlockPhysics that now and then needs whole cells.
class CellPhysics
{
public:
  virtual ~CellPhysics() = default;

  /// In s.
  virtual double update_interval() const = 0;

  /**
   * Renews its @p stored fields for the interval that begins so many seconds @p later than the @p air's time.
   * It is called at the start, and after all schemes have acted in a step that ends an interval. Collective.
   */
  virtual void update(const AirFields &air, double later, VolumeFields &stored) const = 0;
};
} // namespace bora::internal
