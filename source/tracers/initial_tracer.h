#pragma once

#include "tracers/bounds.h"
#include "tracers/tracer_parameters.h"

namespace bora::internal
{
/// A tracer's initial mixing ratio. Reads its file, if it has one. Throws InputError on bad input.
PointFunction initial_tracer(const TracerDefinition &tracer, const Domain &domain,
                             const std::function<void(const std::string &)> &log);
} // namespace bora::internal
