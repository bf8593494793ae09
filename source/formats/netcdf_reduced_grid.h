#pragma once

#include "formats/netcdf_coordinates.h"

namespace bora::internal
{
/// A reduced Gaussian grid, whose points a NetCDF variable lists along one dimension.
struct NetcdfReducedGrid
{
  /// As cfgrib and CDO write it. Nothing if the @p field has no such grid.
  static std::optional<NetcdfReducedGrid> find(const NetcdfSource &file, const NetcdfSource::Variable &field,
                                               const std::vector<Coordinate> &coordinates);

  /// Of the longest row, in degrees.
  std::vector<double> longitudes() const;

  int dimension;
  double first_longitude = 0;
  std::vector<double> latitudes = {}; ///< Of the rows.
  std::vector<double> lengths = {};
};
} // namespace bora::internal
