#pragma once

#include "atmosphere/air_tracers.h"
#include "time_stepping/time_parameters.h"

namespace bora::internal
{
/// Puts the step from @p before to @p after into flux form, for the dry air and the tracers of whole columns
/// (see MassBalance). @p old_density is the dry air's, before physics changed the water. Collective.
void conserve_locally(const Background &background, const AirTracers &tracers, const TimeParameters &time,
                      const VolumeField &old_density, const AirState &before, AirState &after, double length);
} // namespace bora::internal
