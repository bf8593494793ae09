#pragma once

#include "geometry/domain.h"
#include "geometry/mesh_parameters.h"

namespace bora::internal
{
/// A rectangle within the unit square.
struct Patch
{
  double x0 = 0;
  double x1 = 1;
  double y0 = 0;
  double y1 = 1;
};

/// The recipe of a mesh: a small coarse mesh that every rank knows, and how to refine it.
struct MeshLayout
{
  Domain domain = Domain::sphere();
  int n_vertices = 0;
  std::vector<std::array<int, 4>> coarse_cells; ///< Vertex numbers, in deal.II's order; right-handed.
  int uniform_levels = 0;
  /// How many further times a cell should have been refined; may be empty.
  std::function<int(const Chart &)> local_levels;
  /// The chart of a part of a coarse cell.
  std::function<Chart(int coarse_cell, const Patch &)> chart;
};

/// The height of the ground under a slice (m), and the number of points a cell at which to follow it.
struct Terrain
{
  std::function<double(double)> height;
  int size = 2;
};

/// Throws InputError if the parameters do not describe a mesh.
MeshLayout make_layout(const MeshParameters &parameters, const Terrain &terrain = {});
} // namespace bora::internal
