#pragma once

#include "formats/netcdf_source.h"
#include "formats/stored_field.h"

/// @file
/// What the name and the attributes of a NetCDF variable mean.

namespace bora::internal
{
/// What CF's `cell_methods` (section 7.3) or a modifier of the standard name (3.3) makes of the quantity.
std::string statistic_of(const NetcdfSource &file, const NetcdfSource::Variable &variable);

Phase phase_of(const NetcdfSource &file, const NetcdfSource::Variable &variable);

/// The level that a name such as z850 gives. The u100 of ERA5 is at 100 m, however, and has no z100 beside
/// it.
std::optional<LevelName> level_in_name(const NetcdfSource &file, const NetcdfSource::Variable &variable);

StoredField::WindAxes wind_axes_of(const NetcdfSource &file, const NetcdfSource::Variable &variable);
} // namespace bora::internal
