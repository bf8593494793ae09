#pragma once

#include "discretization/field.h"

namespace bora::internal
{
/// A state taken apart by cells, in which form it changes degrees, moves between ranks and is stored. Each
/// own cell has its degree, and then any number of values.
using CellData = std::vector<std::vector<double>>;

/// The modes of the @p fields, one after another, at the cells' new @p degrees. Each keeps each cell's
/// integral.
CellData to_cell_data(const FieldList &fields, const std::vector<int> &degrees);

/// The inverse, once the space has those degrees. The @p fields keep only their kinds and roles.
void from_cell_data(const CellData &cells, const std::vector<Field *> &fields);
} // namespace bora::internal
