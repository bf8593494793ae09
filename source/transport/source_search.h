#pragma once

#include "geometry/cell_graph.h"
#include "numerics/tensor_product.h"

namespace bora::internal
{
/// A position, or a change of position, for each node of one cell.
struct CellPoints
{
  Triple<Pack> get(int pack) const
  {
    return {as_packs(components[0].data())[pack], as_packs(components[1].data())[pack],
            as_packs(components[2].data())[pack]};
  }

  void set(int pack, const Triple<Pack> &value)
  {
    as_packs(components[0].data())[pack] = value.x;
    as_packs(components[1].data())[pack] = value.y;
    as_packs(components[2].data())[pack] = value.z;
  }

  Vector3 point(int node) const { return {components[0][node], components[1][node], components[2][node]}; }

  /// Sets the positions of a @p grid in a cell.
  void set(const Chart &chart, const PointGrid &grid)
  {
    for (int p = 0; p < grid.n_packs(); ++p)
      set(p, chart.position<Pack>({grid.x[p], grid.y[p]}));
  }

  std::array<CellValues, 3> components;
};

/// The reference point of a position, moved into the cell if it lies outside, as beyond a wall.
inline Reference<Pack> reference_within(const Chart &chart, const Triple<Pack> &position)
{
  const Reference<Pack> at = chart.reference(position);
  return {clamped(at.x, -1, 1), clamped(at.y, -1, 1)};
}

/// Visits the cells that hold some nearby positions, one cell at a time.
class SourceSearch
{
public:
  static constexpr int max_packs = packs_for(max_size * max_size);

  /// The search begins at the cell @p start.
  SourceSearch(const CellGraph &graph, int start, const CellPoints &positions, int n_packs);

  /// Moves to the next cell. False once each position has had its cell.
  bool next();

  int cell;
  int n_found = 0;                    ///< How many packs have a position in this cell.
  std::array<int, max_packs> packs;   ///< Which ones.
  std::array<Mask, max_packs> inside; ///< Which of their lanes.
  std::array<Pack, max_packs> x;      ///< Their reference coordinates in this cell.
  std::array<Pack, max_packs> y;

private:
  /// Takes the positions in `cell`, and @p forced_node wherever it is.
  void collect(int forced_node);

  const CellGraph &graph;
  const CellPoints &positions;
  int n_packs;
  int first_pending = -1;
  std::array<Pack, max_packs> pending; ///< 1 or 0.
};
} // namespace bora::internal
