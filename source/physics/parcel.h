#pragma once

#include "physics/saturation.h"

namespace bora::internal
{
/// Air that is lifted from the ground without mixing, and drops its condensate at once. It is given the
/// levels of some columns from the ground up, and judges its buoyancy by the virtual temperature.
class Parcel
{
public:
  struct Level
  {
    Pack z, exner, pressure, theta, vapour;
  };

  Parcel(const Level &lowest, double gravity) : gravity(gravity), own(lowest) {}

  void rise_to(const Level &level);

  Pack cape = 0.;        ///< The work of its buoyancy above the cloud base, where that is positive, in J/kg.
  Pack inhibition = 0.;  ///< The work that lifts it to where it first rises freely in the cloud, in J/kg.
  Pack cloud_base = -1.; ///< The height at which it first is saturated, or -1.

private:
  double gravity;
  Level own;
  Pack buoyancy = 0.;
};
} // namespace bora::internal
