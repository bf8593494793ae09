#pragma once

#include "atmosphere/atmosphere_parameters.h"
#include "simulation/configuration.h"

/// @file What keeps an unusual three-dimensional set-up stable: defaults where they can, and refusals
/// elsewhere.

namespace bora::internal
{
/// For longitude-latitude and reduced meshes.
Settings polar_defaults(const Configuration &configuration);

/// Waves grow as the air thins, so a global run with a high lid absorbs them above the usual one.
Settings absorber_defaults(const Configuration &configuration, const AtmosphereParameters &dynamics);

/// Throws InputError, with the remedy, for a set-up that is known to blow up.
void require_stable_setup(const Configuration &configuration, const AtmosphereParameters &dynamics);
} // namespace bora::internal
