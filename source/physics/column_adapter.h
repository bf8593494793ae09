#pragma once

#include <bora/physics/block_physics.h>
#include <bora/physics/column_physics.h>

#include "fields/field_table.h"

namespace bora::internal
{
/// Runs schemes of ColumnPhysics on a block, one column after another.
class ColumnAdapter : public BlockPhysics
{
public:
  explicit ColumnAdapter(const FieldTable &table);

  /// It acts after those that were added before.
  void add(const std::string &name, const ColumnPhysics &scheme);

  void advance(ColumnBlock &block, double step) const override;

private:
  void load_column(const ColumnBlock &block, int i) const;

  std::vector<const ColumnPhysics *> schemes;
  std::string needing_temperature; ///< The name of a scheme that needs the surface's.
  bool reads_divergence = false;
  mutable Column column;
  mutable ColumnState state;
};
} // namespace bora::internal
