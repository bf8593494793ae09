#pragma once

#include "columns/columns.h"

namespace bora::internal
{
/**
 * The strip along open sides in which the air relaxes to the driver's (Davies 1976).
 *
 * At a distance d from a side, in a zone of width W, the rate is σ = (c/d) (1 - d/W)². Its integral along the
 * path of air that enters is infinite, so that air has the driver's values, whatever the step. Air and waves
 * that leave meet a rate that rises smoothly from zero.
 */
class RelaxationZone
{
public:
  /// With W and c. Valid until the space changes. Collective.
  RelaxationZone(const Columns &columns, double width, double speed);

  /// In m.
  double width() const { return metres; }

  /// σ in 1/s, on one level.
  const VolumeField &rates() const { return sigma; }

  /// A weight that is 1 within the zone's inner edge, and falls to 0 before any air can leave in a step.
  const VolumeField &interior() const { return weight; }

  /// The driver's share in air that has relaxed at some @p rates for that many @p seconds.
  template <typename Number>
  static Number driver_share(const Number &rates, double seconds)
  {
    return 1. - exp(-seconds * rates);
  }

private:
  double metres;
  VolumeField sigma;
  VolumeField weight;
};
} // namespace bora::internal
