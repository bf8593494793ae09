#pragma once

#include <bora/equations/problems.h>

#include "regridding/global_spline.h"

namespace bora::internal
{
/// The geostrophic wind of a height field, with 1/f replaced by f/(f² + f0²) so that it fades at the equator.
class BalancedWind
{
public:
  /// @p height is in m; f0 is the Coriolis parameter at @p taper_latitude (radians). Throws InputError
  /// if the planet does not turn.
  BalancedWind(const GlobalField &height, double taper_latitude, const Planet &planet);

  Wind operator()(const Place &place) const;

private:
  GlobalSpline height;
  double taper_sine;
  Planet planet;
};
} // namespace bora::internal
