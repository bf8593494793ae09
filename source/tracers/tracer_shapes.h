#pragma once

#include <bora/numerics/place.h>

#include <string>
#include <vector>

namespace bora::internal
{
/// A built-in initial field of a tracer on the sphere.
using TracerShape = double (*)(const Place &);

/// The shape called @p name, or nullptr.
TracerShape find_tracer_shape(const std::string &name);

/// The names of all shapes.
std::vector<std::string> tracer_shape_names();
} // namespace bora::internal
