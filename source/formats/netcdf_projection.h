#pragma once

#include "formats/netcdf_coordinates.h"

namespace bora::internal
{
/// The grid of a NetCDF variable on a map: CF, section 5.6 and appendix F.
struct NetcdfMap
{
  /// Nothing unless the @p mapping is understood, and two of the @p coordinates are its axes.
  static std::optional<NetcdfMap> find(const NetcdfSource &file, const NetcdfSource::Variable &mapping,
                                       const std::vector<Coordinate> &coordinates);

  std::string projection;
  std::array<int, 2> dimensions{};
  std::array<std::vector<double>, 2> axes; ///< As StoredField's columns and rows.
  std::string fault;                       ///< If the file's own longitudes and latitudes disagree.
};
} // namespace bora::internal
