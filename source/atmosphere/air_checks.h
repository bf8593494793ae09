#pragma once

#include "atmosphere/air_tracers.h"
#include "equations/air_guard.h"

/// @file Whether the atmosphere's state is possible. All functions are collective.

namespace bora::internal
{
/// The greatest of each of AirGuard::measures().
std::vector<double> greatest_measures(const Background &background, const VolumeFields &variables);

/// Throws NumericalError, naming the field, the place and the height, unless the state is finite and
/// physical, and passes the @p guard if there is one.
void check_air(const Background &background, const FieldTable &table, const AirState &state,
               const std::optional<AirGuard> &guard);
} // namespace bora::internal
