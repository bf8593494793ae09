#pragma once

#include "geometry/mesh.h"

namespace bora::internal
{
/// The part of a face that two cells share. Coordinates along a face run from -1 to 1.
struct FaceSegment
{
  int neighbour;
  int neighbour_face;
  double begin; ///< Below end.
  double end;
  double neighbour_begin; ///< The neighbour's coordinate at begin.
  double neighbour_end;
};

/**
 * The cells that this rank knows, and how they adjoin: its own, numbered as in the Mesh, and then the *halo*
 * of other ranks' cells within a given reach. Neighbours are found from the charts alone, so periodic sides,
 * cube edges, hanging faces and the rows of a reduced mesh need no special care.
 */
class CellGraph
{
public:
  struct Cell
  {
    Chart chart;
    CellKey key;
    int owner;
    std::array<std::vector<FaceSegment>, n_faces> faces; ///< Empty at a wall or a pole.
  };

  /// What this rank and another know of each other's cells.
  struct Link
  {
    int rank;
    std::vector<int> sent; ///< Own cells in the other's halo.
    int first_received;    ///< The other's cells are contiguous in this halo.
    int n_received;
  };

  /// @p reach is a distance between positions (see Chart). Collective.
  CellGraph(const Mesh &mesh, double reach);

  double reach() const { return halo_reach; }
  int size() const { return static_cast<int>(cells.size()); }
  const Cell &operator[](int cell) const { return cells[cell]; }
  const std::vector<Link> &links() const { return rank_links; }

  /// The cell that holds @p position, found by walking from @p start. Beyond a wall, a cell at that wall.
  int locate(const Vector3 &position, int start) const;

private:
  void fetch_halo(const Communicator &ranks, std::vector<Box> &boxes);
  void connect(const std::vector<Box> &boxes);

  double halo_reach;
  std::vector<Cell> cells;
  std::vector<Link> rank_links;
};
} // namespace bora::internal
