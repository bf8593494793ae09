#pragma once

#include "geometry/gmsh_file.h"

namespace bora::internal
{
/// Convex quadrilaterals that cover the sphere, or a slice's rectangle, exactly once.
struct QuadMesh
{
  /// Joins and orients the cells. Throws InputError, naming a cell, if they leave a hole or are tangled.
  explicit QuadMesh(const std::vector<GmshCell> &listed);

  bool on_sphere = true;
  double width = 0; ///< Of a slice, in m.
  double height = 0;
  std::vector<Vector3> vertices;         ///< Positions (see Chart). A slice begins at the origin.
  std::vector<std::array<int, 4>> cells; ///< Right-handed, and in the order that deal.II needs.
  std::vector<std::int64_t> tags;        ///< Each cell's number in the file.
};
} // namespace bora::internal
