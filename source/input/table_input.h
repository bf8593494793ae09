#pragma once

#include "numerics/cubic_spline.h"

#include <string>

namespace bora::internal
{
/// The spline through a text file's rows of ascending x and a value. `#` begins a comment. Throws InputError.
CubicSpline read_table(const std::string &path);
} // namespace bora::internal
