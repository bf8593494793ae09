#pragma once

#include "input/field_series.h"

namespace bora::internal
{
/// Throws InputError unless two whole records agree within their packing, at the points that they share. Both
/// claim to hold a quantity at one time and level, which @p when describes.
void require_agreement(const Record &first, const Record &second, const std::string &when);
} // namespace bora::internal
