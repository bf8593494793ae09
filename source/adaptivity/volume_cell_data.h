#pragma once

#include "adaptivity/cell_data.h"
#include "columns/volume_field.h"

namespace bora::internal
{
/// The nodal values of the @p fields, by field, level and node, at the cells' new @p degrees. Each level
/// keeps each cell's integral.
CellData to_cell_data(const std::vector<const VolumeField *> &fields, const std::vector<int> &degrees);

/// The inverse, once the space has those degrees. The @p fields keep only their roles and numbers of levels.
void from_cell_data(const CellData &cells, const std::vector<VolumeField *> &fields);
} // namespace bora::internal
