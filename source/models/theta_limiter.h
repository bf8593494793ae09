#pragma once

#include <bora/equations/problems.h>
#include <bora/equations/reference_atmosphere.h>

#include "time_stepping/state.h"
#include "tracers/limiter.h"

namespace bora::internal
{
/// Keeps a slice's whole potential temperature within its initial range. All functions are collective.
class ThetaLimiter
{
public:
  /// Notes that range in the memory of @p state.
  ThetaLimiter(const SliceProblem &problem, const ReferenceAtmosphere &reference, const Operators &operators,
               State &state);

  void apply(State &state);

private:
  const Operators &operators;
  Coefficients background; ///< The reference's θ less that at z = 0, which would only add round-off.
};
} // namespace bora::internal
