#pragma once

#include "atmosphere/air_tracers.h"
#include "diagnostics/courant.h"
#include "diagnostics/error_norms.h"

/// @file What is measured of the atmosphere's state. All functions are collective.

namespace bora::internal
{
/// The largest Courant numbers of a step of one second, along the levels and across them.
struct AirCourantRates
{
  CourantRates horizontal;
  CourantRates vertical;
};

AirCourantRates courant_rates(const Background &background, const AirState &state);

/// The root mean square over the volume.
double root_mean_square(const Columns &columns, const VolumeField &field);

/// The mass of dry air over a m² in kg, its energy in J if it is dry, and the tracers' masses.
NamedValues air_invariants(const Background &background, const AirTracers &tracers, const AirState &state);

/// The errors at the nodes, if the case has an exact solution. That of θ is relative to θ'.
std::vector<ErrorNorms> air_errors(const Background &background, const AirTracers &tracers,
                                   const AirState &state);
} // namespace bora::internal
