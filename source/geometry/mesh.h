#pragma once

#include <bora/base/deal_ii_forward.h>

#include "geometry/mesh_layout.h"
#include "process/communicator.h"

#include <cstdint>
#include <memory>

namespace bora::internal
{
/// A cell's place along p4est's space-filling curve, which does not depend on the partition.
using CellKey = std::int64_t;

/// The p4est-distributed triangulation, and the charts of this rank's cells in the order of their keys.
class Mesh
{
public:
  struct Cell
  {
    Chart chart;
    int level; ///< With the index, names the cell in the triangulation.
    int index;
  };

  /// Throws InputError if a rank would get no cell.
  Mesh(MeshLayout recipe, const Communicator &communicator);
  ~Mesh();

  const Domain &domain() const { return layout.domain; }
  const Communicator &communicator() const { return ranks; }
  const std::vector<Cell> &cells() const { return owned; }
  int n_cells() const { return static_cast<int>(owned.size()); }
  CellKey n_global_cells() const { return first_keys.back(); }
  CellKey key(int cell) const { return first_keys[ranks.rank()] + cell; }

  /// The first key of each rank, and the number of all cells.
  const std::vector<CellKey> &partition() const { return first_keys; }

  /// Lengths are in metres; a slice or a box lies in the plane of the first two coordinates.
  const dealii::Triangulation<2, 3> &triangulation() const;

  /// A polynomial approximation of the charts, for deal.II's tools. Valid until the next repartition().
  std::shared_ptr<const dealii::Mapping<2, 3>> make_mapping(int degree) const;

  /// Evens out the cells' @p costs over the ranks. Each cell's @p data, if there is any, moves with it.
  void repartition(const std::vector<unsigned> &costs, std::vector<std::vector<double>> &data);

private:
  struct Forest;

  void refine_locally();
  void collect_cells();

  MeshLayout layout;
  Communicator ranks;
  std::unique_ptr<Forest> forest;
  std::vector<Cell> owned;
  std::vector<CellKey> first_keys;
};
} // namespace bora::internal
