#pragma once

#include "geometry/mesh_layout.h"

namespace bora::internal
{
/// A vertex's identity: cells that name the same one are connected.
using VertexName = std::array<int, 3>;

/// A rectangular array of coarse cells.
struct Block
{
  int nx;
  int ny;
  std::function<VertexName(int i, int j)> vertex;
  std::function<Chart(const Patch &)> chart; ///< Of a part of the whole block.
};

/// The coarse mesh of the @p blocks, to be refined @p uniform_levels times.
MeshLayout from_blocks(const std::vector<Block> &blocks, int uniform_levels);

/// Halves both counts while they are even and stay at or above their minima. Returns how often.
int coarsen(int &nx, int &ny, int min_nx, int min_ny);
} // namespace bora::internal
