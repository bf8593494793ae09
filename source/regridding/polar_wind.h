#pragma once

#include "regridding/global_field.h"

/// @file
/// A row of wind at a pole should be one vector, as each meridian sees it. Many files hold something else
/// there. Without that row, interpolation across the pole rebuilds it from the rows beside it.

namespace bora::internal
{
/// Removes each polar row of which all values are missing.
void drop_empty_poles(GlobalField &component);

/// Removes the rows at each pole where they are not one vector. Returns whether it removed any.
bool drop_inconsistent_poles(GlobalField &eastward, GlobalField &northward);

/// The line for the log if that was so.
constexpr const char *polar_wind_notice =
    "The wind's rows at the poles are not one vector each, so they are rebuilt from the rows beside them.";
} // namespace bora::internal
