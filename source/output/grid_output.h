#pragma once

#include "discretization/sites.h"
#include "equations/equations.h"
#include "output/field_file.h"

namespace bora::internal
{
/// Samples fields on the output grid, and has the first rank write them a block of rows at a time.
class GridOutput
{
public:
  /// @p ground gives the orography (m) under a physical point. See FieldFile for the rest. Collective.
  GridOutput(const Space &space, const std::filesystem::path &path, FieldLayout layout,
             const std::vector<Product> &products, const std::function<double(const Vector3 &)> &ground,
             std::optional<double> resume_time);

  /// Adds a record with the products and the degrees. Collective.
  void write(double time, const std::vector<Product> &products);

private:
  /// This rank's points in some rows.
  struct Block
  {
    unsigned first_row;
    unsigned n_rows;
    std::vector<Site> sites;
    std::vector<unsigned> indices; ///< Within the block.
  };

  Vector3 point(unsigned column, unsigned row) const;
  void locate();
  void write_block(const Block &block, const std::vector<Product> &products);

  const Space &space;
  OutputGrid grid;
  std::optional<FieldFile> file;
  std::vector<Block> blocks;
  std::vector<CellKey> located_partition;
};
} // namespace bora::internal
