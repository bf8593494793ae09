#pragma once

#include <bora/equations/problems.h>
#include <bora/equations/reference_atmosphere.h>

#include "output/field_layout.h"
#include "slice/euler_slice.h"

/// @file What the slice's test cases are judged by. The variables are those of EulerSlice. Both are
/// collective.
namespace bora::internal
{
/// The extremes of θ' and w at the Gauss nodes, and the front: the largest x (m) at which θ' on the ground is
/// -1 K (Straka et al. 1993), or 0.
NamedValues slice_statistics(const Fields &variables);

/// For each row of the @p grid, the integral over x of ρ* u' w, in N/m. u' is the change of u since the
/// start.
std::vector<double> momentum_flux(const Fields &variables, const SliceProblem &problem,
                                  const ReferenceAtmosphere &reference, const OutputGrid &grid);

/// The longest step (s) in which the explicit @p viscosity (m²/s) is stable. Collective.
double longest_viscous_step(const Operators &operators, double viscosity);
} // namespace bora::internal
