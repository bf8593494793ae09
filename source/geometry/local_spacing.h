#pragma once

#include "geometry/box_tree.h"
#include "geometry/mesh_parameters.h"
#include "process/communicator.h"

namespace bora::internal
{
/**
 * The distance between nodes at each point of a refined or unstructured mesh, in m, on every rank. It is at
 * least that of the cell there, and falls off linearly beside a larger cell. So ground that is smoothed by it
 * has no cliffs.
 */
class LocalSpacing
{
public:
  /// Makes the mesh to measure it. Collective.
  LocalSpacing(const MeshParameters &parameters, int nodes_per_cell, const Communicator &ranks);

  double operator()(const Vector3 &point) const;

  Range range() const { return {finest, coarsest}; }

private:
  struct Cell
  {
    Chart chart;
    double spacing = 0;
  };

  double finest = HUGE_VAL;
  double coarsest = 0;
  std::vector<Cell> cells; ///< Those that are coarser than the finest.
  BoxTree reaches{std::vector<Box>()};
};
} // namespace bora::internal
