#include "physics/parcel.h"

namespace bora::internal
{
void Parcel::rise_to(const Level &level)
{
  const Pack zero(0.);
  const Pack temperature = own.theta * level.exner;
  MoistAir<Pack> air{false, level.pressure, temperature, own.vapour, zero, zero};
  air.saturate({});
  cloud_base = select((cloud_base < zero) & (air.cloud > zero), level.z, cloud_base);
  const Pack rise = level.z - own.z;
  // The heat came all along the way.
  own = {level.z, level.exner, level.pressure,
         own.theta + 2. * (air.temperature - temperature) / (level.exner + own.exner), air.vapour};

  const Pack before =
      std::exchange(buoyancy, gravity * (own.theta * water::density_factor(own.vapour, zero) /
                                             (level.theta * water::density_factor(level.vapour, zero)) -
                                         1.));
  const Pack work = 0.5 * (before + buoyancy) * rise;
  cape += select(cloud_base < zero, zero, max(work, zero));
  inhibition += select(cape > zero, zero, max(-work, zero));
}
} // namespace bora::internal
