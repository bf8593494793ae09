#pragma once

#include "input/field_request.h"
#include "input/netcdf_source.h"

/// @file
/// The names and units that ERA5, GFS, NCEP, MERRA and CMIP files use.

namespace bora::internal
{
/// What a coordinate measures.
enum class AxisKind
{
  longitude,
  latitude,
  distance, ///< Along a slice.
  altitude, ///< In a slice.
  pressure,
  time,
  unknown
};

/// Judges by units, then by standard name, then by name.
AxisKind axis_kind(const NetcdfSource &file, const NetcdfSource::Variable &coordinate);

/// The values of a coordinate, with pressures in hPa and lengths in m.
std::vector<double> read_axis(const NetcdfSource &file, const NetcdfSource::Variable &coordinate);

/// The variable that @p request names or describes, or nullptr.
const NetcdfSource::Variable *find_field(const NetcdfSource &file, const FieldRequest &request);

/// The same, but its absence is an InputError that lists the file's fields.
const NetcdfSource::Variable &require_field(const NetcdfSource &file, const FieldRequest &request);

/// The unit to which a @p quantity other than Quantity::any is converted.
const char *unit_name(Quantity quantity);

/// The factor that takes @p variable to the unit of @p quantity. Refuses unknown units.
double unit_factor(const NetcdfSource &file, const NetcdfSource::Variable &variable, Quantity quantity);
} // namespace bora::internal
