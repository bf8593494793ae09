#pragma once

#include <bora/base/parameters.h>

#include "adaptivity/cell_data.h"
#include "columns/volume_field.h"

#include <map>

namespace bora::internal
{
/// What a field needs when a cell's degree changes, beyond keeping its integral.
struct TransferRule
{
  Range bounds;
  bool is_category; ///< It takes the nearest node's value.
};

/// The nodal values of the @p fields, by field, level and node, at the cells' new @p degrees. Each level
/// keeps each cell's integral.
CellData to_cell_data(const std::vector<const VolumeField *> &fields, const std::vector<int> &degrees,
                      const std::map<const VolumeField *, TransferRule> &rules = {});

/// The inverse, once the space has those degrees. The @p fields keep only their roles and numbers of levels.
void from_cell_data(const CellData &cells, const std::vector<VolumeField *> &fields);
} // namespace bora::internal
