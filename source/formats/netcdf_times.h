#pragma once

#include "formats/netcdf_coordinates.h"

namespace bora::internal
{
/// The times of validity of a NetCDF variable: CF, sections 4.4 and 7.1.
struct NetcdfTimes
{
  NetcdfTimes(const NetcdfSource &file, const NetcdfSource::Variable &field,
              const std::vector<Coordinate> &coordinates);

  /// Those along which the time changes. Forecasts may have two: their start and their lead.
  std::vector<NetcdfSource::Dimension> dimensions;
  std::vector<RecordTime> records; ///< For each combination of those, the last changing fastest.
  Calendar calendar;
  std::string date_fault; ///< See StoredField.
};
} // namespace bora::internal
