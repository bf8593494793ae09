#pragma once

#include "discretization/sites.h"
#include "output/field_layout.h"

namespace bora::internal
{
/// Finds the points of the output grid on all ranks, and brings values there to the first rank. It goes a
/// block of rows at a time, so that no rank holds much.
class GridSampler
{
public:
  /// Appends to @p values those at the @p sites: all of the first layer, then all of the second, and so on.
  using Sample = std::function<void(const std::vector<Site> &sites, std::vector<double> &values)>;

  /// Whole rows, layer after layer, with NaN outside the domain.
  struct Rows
  {
    /// The values of @p count layers.
    std::vector<double> layers(std::size_t first, std::size_t count = 1) const;

    unsigned first_row;
    std::size_t layer_size;
    std::vector<double> values;
  };

  /// Each point has a value in each of @p n_layers: a layer is one variable on one level.
  GridSampler(const Space &space, OutputGrid grid, std::size_t n_layers);

  /// Calls @p sample on the ranks that have points, and @p take on the first, block by block. Collective.
  void gather(const Sample &sample, const std::function<void(Rows)> &take);

  /// See Chart::point.
  Vector3 point(unsigned column, unsigned row) const;

private:
  /// This rank's points in some rows.
  struct Block
  {
    unsigned first_row;
    unsigned n_rows;
    std::vector<Site> sites;
    std::vector<unsigned> indices; ///< Within the block.
  };

  void locate();

  const Space &space;
  OutputGrid grid;
  std::size_t n_layers;
  std::vector<Block> blocks;
  std::vector<CellKey> located_partition;
};
} // namespace bora::internal
