#pragma once

#include "input/field_request.h"
#include "input/global_field.h"
#include "input/slice_spline.h"

/// @file
/// Fields from NetCDF files. Every fault is an InputError that names file, variable, cause and remedy.

namespace bora::internal
{
/// A field with what its file says of it.
template <typename Field>
struct FileField : Field, FieldOrigin
{
};

/// Reads a global longitude-latitude field.
FileField<GlobalField> read_global_field(const FieldRequest &request);

/// Reads a field on a vertical slice. Missing values under the ground become the lowest value above them.
FileField<SliceField> read_slice_field(const FieldRequest &request);

/// Whether the file has the variable that @p request names or describes.
bool has_field(const FieldRequest &request);

/// The variable's times as FieldRequest::seconds takes them; none if it has no time coordinate.
std::vector<double> field_times(const FieldRequest &request);
} // namespace bora::internal
