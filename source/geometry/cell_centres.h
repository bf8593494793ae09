#pragma once

#include "geometry/box_tree.h"
#include "geometry/mesh_layout.h"

namespace bora::internal
{
/// The points at which a mesh takes its formula of refinement: the centres of its cells, split or not.
class CellCentres
{
public:
  explicit CellCentres(const MeshLayout &layout);

  /// Those of the cells that hold the @p point, and of their neighbours.
  std::vector<Vector3> near(const Vector3 &point) const;

private:
  std::vector<Vector3> centres;
  BoxTree surroundings{std::vector<Box>()};
};
} // namespace bora::internal
