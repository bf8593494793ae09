#pragma once

#include "formats/netcdf_source.h"

#include <cmath>

namespace bora::internal
{
/// How a variable's stored numbers stand for values: CF, sections 2.5.1 and 8.1, and the attribute
/// conventions of the NetCDF user guide.
class NetcdfEncoding
{
public:
  NetcdfEncoding(const NetcdfSource &file, const NetcdfSource::Variable &variable);

  /// Unpacks a block whose rows have @p row_length values. Missing values become NaN.
  void decode(std::vector<double> &values, std::size_t row_length) const;

  /// For messages: the attributes that mark values as missing.
  const std::string &missing_rule() const { return rule; }

  /// All values of a coordinate. A valid range does not apply to those; what is marked as missing is NaN.
  static std::vector<double> read_coordinate(const NetcdfSource &file,
                                             const NetcdfSource::Variable &variable);

private:
  using Numbers = NetcdfSource::Numbers;

  /// A number of an attribute, as the variable's own type would hold it.
  double as_stored(double number) const;
  double packed(double value) const { return (value - offset) / scale; }
  void add_marks(const Numbers &numbers, const char *name);
  void add_limits(const Numbers &lower, const Numbers &upper, const char *name);

  int type;
  double scale = 1;
  double offset = 0;
  double wrap = 0; ///< What a negative number lacks, if a signed type holds unsigned numbers.
  std::vector<double> marks;
  bool has_rounded_mark = false; ///< Whether a mark has fewer digits than the values.
  double unwritten_row = NAN;    ///< Counts as missing only if it fills a row.
  double lowest = -HUGE_VAL;     ///< Of the valid stored numbers.
  double highest = HUGE_VAL;
  std::string rule;
};
} // namespace bora::internal
