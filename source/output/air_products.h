#pragma once

#include "fields/air_fields.h"
#include "output/product.h"

namespace bora::internal
{
/// All fields on one of the model's levels, for a Snapshot, and `level.thickness`. A field with fewer values
/// in a column gives its last. Collective.
std::vector<Product> air_products(const AirFields &air, int level);
} // namespace bora::internal
