#pragma once

#include <string>

namespace bora::internal
{
/// Why a tracer or another field of the user's cannot have this name, to follow "The name ...". Empty if it
/// can.
std::string tracer_name_fault(const std::string &name);

/// Whether three-dimensional results use a name for something that is no field: a coordinate, or a statistic.
bool is_taken_by_results(const std::string &name);

/// Whether a tracer of this @p name is water in a moist run, even if no scheme says so.
inline bool is_water_name(const std::string &name)
{
  return name == "vapour" || name == "cloud" || name == "rain";
}
} // namespace bora::internal
