#pragma once

#include "atmosphere/background.h"

namespace bora::internal
{
/// The case's initial state. Its wind is the nearest one that has a continuous flux through the levels, and
/// none through the ground or the lid. Collective.
VolumeFields initial_state(const Background &background);

/// Sampled variables @p q, balanced as those of the start are. Collective.
VolumeFields balanced(const Background &background, VolumeFields q);

/// Gives w that nearest value, as after a change of degrees.
void constrain_wind(const Background &background, VolumeFields &q);
} // namespace bora::internal
