#pragma once

#include "formats/grib_message.h"

namespace bora::internal
{
/// The grid of a GRIB message, and the order in which it stores its values.
class GribGrid
{
public:
  explicit GribGrid(const GribMessage &message);

  /// The message's @p values row by row. The rows of a reduced Gaussian grid are filled up to the longest.
  /// Empty if their number does not fit the grid.
  std::vector<double> by_rows(std::vector<double> values) const;

  std::vector<double> longitudes; ///< Degrees. Empty if the grid is not one of longitude and latitude.
  std::vector<double> latitudes;

private:
  std::vector<double> filled_rows(const std::vector<double> &values) const;

  std::vector<double> row_lengths; ///< Of a reduced grid.
  bool is_by_columns = false;
  bool alternates = false; ///< Whether every other line runs backward.
};
} // namespace bora::internal
