#pragma once

#include "input/field_series.h"
#include "regridding/local_means.h"
#include "regridding/slice_spline.h"

/// @file
/// Brings a record from its file's order into Bora's. Each function throws InputError on an unfit grid.

namespace bora::internal
{
void require_global_grid(const StoredField &field);
void require_slice_grid(const StoredField &field);

GlobalField global_field(const Record &record);
WindowField window_field(const Record &record);
SliceField slice_field(const Record &record);

/// Such as "longitude 50, latitude 35".
std::string position_text(const Place &place);
} // namespace bora::internal
