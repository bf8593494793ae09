#pragma once

#include "equations/equations.h"

#include <filesystem>

namespace bora::internal
{
/// Writes output number @p index of a run's @p folder: each rank's cells as VTK's Lagrange cells, which hold
/// the polynomials exactly, and the list of these pieces. Collective.
void write_vtu(const std::filesystem::path &folder, unsigned index, double time,
               const std::vector<Product> &products);
} // namespace bora::internal
