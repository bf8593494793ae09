#pragma once

#include "numerics/cubic_spline.h"

#include <string>

namespace bora::internal
{
/// The ground in a table (see Table) of x and height, in m. Between two rows it stays between their heights.
/// Throws InputError.
CubicSpline read_table(const std::string &path);

/// The same for the @p bytes of a file that messages call @p name.
CubicSpline read_table(const std::string &bytes, const std::string &name);
} // namespace bora::internal
