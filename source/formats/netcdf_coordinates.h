#pragma once

#include "formats/netcdf_source.h"
#include "formats/stored_field.h"

/// @file
/// The coordinates of a NetCDF variable: CF, chapters 4 and 5.

namespace bora::internal
{
/// What a coordinate measures.
enum class AxisKind
{
  longitude,
  latitude,
  distance, ///< Along a slice.
  altitude,
  pressure,
  other_level,    ///< Such as model levels.
  time,           ///< Of validity, for all that the file says.
  reference_time, ///< At which a forecast began.
  lead,           ///< Since then.
  member,         ///< Of an ensemble.
  unknown
};

/// Of the coordinate or the dimension of an ensemble.
constexpr const char *member_names =
    "realization number member members ens ensemble ensemble_member ensemble0 member_id";

struct Coordinate
{
  const NetcdfSource::Variable *variable;
  AxisKind kind;
};

/// The coordinates of @p field, the surest first: those of its dimensions, those that it names, and others.
std::vector<Coordinate> coordinates_of(const NetcdfSource &file, const NetcdfSource::Variable &field);

/// The first coordinate of that @p kind with at least @p least_rank and at most one dimension, or nullptr.
const NetcdfSource::Variable *find_axis(const std::vector<Coordinate> &coordinates, AxisKind kind,
                                        std::size_t least_rank = 0);

/// The values of a coordinate, with angles in degrees, pressures in hPa and lengths in m, upward.
std::vector<double> read_axis(const NetcdfSource &file, const NetcdfSource::Variable &coordinate,
                              AxisKind kind);

/// The levels of a field that is not on a slice. Sets @p axis to the coordinate that tells, if one does.
Levels levels_of(const NetcdfSource &file, const NetcdfSource::Variable &field,
                 const std::vector<Coordinate> &coordinates, const NetcdfSource::Variable *&axis);
} // namespace bora::internal
