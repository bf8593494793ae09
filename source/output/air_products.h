#pragma once

#include "columns/air_fields.h"
#include "output/product.h"

namespace bora::internal
{
/// One of the model's levels as two-dimensional fields, for a Snapshot: its height `z`, the variables on
/// heights but the relative humidity, and the maps `orography`, `surface_pressure` and `precipitation`.
std::vector<Product> air_products(const AirFields &air, int level);
} // namespace bora::internal
