#pragma once

#include "fields/air_fields.h"
#include "output/product.h"

#include <filesystem>

namespace bora::internal
{
/// Writes output number @p index of a run's @p folder: each rank's cells as VTK's Lagrange cells, which hold
/// the polynomials exactly, and the list of these pieces. Collective.
void write_vtu(const std::filesystem::path &folder, unsigned index, double time,
               const std::vector<Product> &products, const std::vector<FieldVariable> &variables);

/// Likewise, with a hexahedron for each layer of each cell, and those of the @p variables that lie on the
/// levels. Heights are drawn @p exaggeration times their size.
void write_vtu(const std::filesystem::path &folder, unsigned index, double time, const AirFields &air,
               const std::vector<FieldVariable> &variables, double exaggeration);
} // namespace bora::internal
