#pragma once

#include <string>

namespace bora::internal
{
/// @p units as UDUNITS would spell them. That library refuses some usual spellings, such as "[K]" and
/// "m s^{-1}", and misreads others: "degrees K" would be an angle times a kelvin.
std::string respelled_units(std::string units);
} // namespace bora::internal
