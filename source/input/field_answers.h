#pragma once

#include "input/field_search.h"

#include <nlohmann/json.hpp>

/// @file
/// What bora-read answers about NetCDF and GRIB files. A request has any of `quantity`, `variable`, `level`,
/// `date`, `time_index`, `source` and `units`. Faults are InputErrors.

namespace bora::internal
{
/// The names of the quantities that the @p files hold.
nlohmann::json list_quantities(const DataFiles &files);

/// The dates, leads, bounds and levels of a quantity's records. Sums of precipitation over several intervals
/// may end at one time, so those are listed for each `source` apart.
nlohmann::json list_times(const DataFiles &files, const nlohmann::json &wish);

/// Describes one record, and puts it into @p values, row by row from the south. Unless its grid is a global
/// one of longitudes and latitudes, three more such arrays follow, in radians: each point's longitude and
/// latitude, and the angle from east to the axis of a wind's first component.
nlohmann::json read_field(const DataFiles &files, const nlohmann::json &wish, std::vector<double> &values);
} // namespace bora::internal
