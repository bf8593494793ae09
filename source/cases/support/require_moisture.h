#pragma once

#include <bora/base/errors.h>
#include <bora/cases/case.h>

#include <algorithm>

namespace bora::internal
{
/// Throws InputError unless the run is moist and carries the @p water. Without its weight the initial state
/// of the case called @p case_name would be out of balance. The remedy is to add a @p scheme.
inline void require_moisture(const CaseContext &context, const char *case_name, const char *water,
                             const char *scheme)
{
  if (!context.is_moist ||
      std::find(context.tracers.begin(), context.tracers.end(), water) == context.tracers.end())
    throw InputError(text("The case ", case_name, " needs a moist scheme that carries ", water, ". Add ",
                          scheme, " to Physics/Schemes."));
}
} // namespace bora::internal
