#pragma once

#include "input/field_conventions.h"
#include "input/time_axis.h"

#include <map>

namespace bora::internal
{
/// Finds a NetCDF variable and the meaning of its dimensions, and reads one time and level of it.
class RecordReader
{
public:
  /// The entries of a coordinate that are wanted, in order: each value with its index in the file.
  struct Selection
  {
    AxisKind kind;
    std::vector<std::pair<double, std::size_t>> entries;
  };

  explicit RecordReader(const FieldRequest &request);

  /// The values of the variable's coordinate of that @p kind, in degrees, m or hPa. Empty if it has none.
  std::vector<double> coordinate(AxisKind kind) const;

  /// The times as FieldRequest::seconds takes them.
  std::vector<double> seconds() const;

  /// The requested record in the quantity's unit, row by row. Describes it in @p origin.
  std::vector<double> read(const Selection &columns, const Selection &rows, MissingValues missing,
                           FieldOrigin &origin) const;

  /// Throws an InputError that names file and variable, followed by @p parts.
  template <typename... Parts>
  [[noreturn]] void refuse(const Parts &...parts) const
  {
    file.refuse(variable, parts...);
  }

private:
  struct Axis
  {
    const NetcdfSource::Variable *coordinate = nullptr;
    std::optional<std::size_t> position = {}; ///< Among the variable's dimensions; a scalar has none.
    std::size_t length = 1;
  };

  void add_dimension(std::size_t position);
  void add_coordinates_without_dimension();
  Axis axis(AxisKind kind) const;
  TimeAxis time_axis() const;
  std::size_t choose_level(FieldOrigin &origin) const;
  std::size_t choose_time(FieldOrigin &origin) const;
  std::size_t index_of_seconds(double wanted) const;
  std::size_t index_of_date(const std::vector<double> &times) const;

  FieldRequest request;
  NetcdfSource file;
  const NetcdfSource::Variable &variable;
  std::map<AxisKind, Axis> axes;
};
} // namespace bora::internal
