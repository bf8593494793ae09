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

  /// As in StoredField. They are empty if the grid is not understood.
  std::vector<double> columns;
  std::vector<double> rows;
  std::string projection;

private:
  void read_angles(const GribMessage &message, const std::string &type, long n_columns, long n_rows);
  void read_map(const GribMessage &message, const std::string &type, long n_columns, long n_rows);

  std::vector<double> row_lengths; ///< Of a reduced grid.
  bool is_by_columns = false;
  bool alternates = false; ///< Whether every other line runs backward.
};
} // namespace bora::internal
