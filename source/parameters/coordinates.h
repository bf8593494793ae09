#pragma once

#include <bora/base/parameters.h>
#include <bora/numerics/place.h>

#include <array>

/// @file
/// Parameters that hold angles in degrees. Each function throws an InputError that names the parameter.

namespace bora::internal
{
/// From "longitude, latitude". The longitude keeps its sign.
Place read_place(const std::string &words, const std::string &parameter);

/// The longitudes and the latitudes of "west, east, south, north", in degrees. East is above west.
std::array<Range, 2> read_window(const std::string &words, const std::string &parameter);
} // namespace bora::internal
