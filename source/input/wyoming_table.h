#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace bora::internal
{
/// The columns of a sounding from the University of Wyoming, in any of its layouts.
class WyomingTable
{
public:
  enum Quantity
  {
    pressure,     ///< hPa
    height,       ///< m above sea level
    temperature,  ///< °C
    dew_point,    ///< °C
    mixing_ratio, ///< g/kg
    humidity,     ///< %
    direction,    ///< degrees
    speed,        ///< m/s
    other
  };

  using Values = std::array<std::optional<double>, other>;

  /// Nothing unless the @p line has the headings.
  static std::optional<WyomingTable> with_headings(const std::string &line);

  /// Takes note of any units in a @p line under the headings. Throws InputError for those that it cannot use.
  void read_units(const std::string &line);

  /// Throws InputError if the @p line is no row of this table.
  Values read_row(const std::string &line) const;

private:
  struct Column
  {
    Quantity quantity;
    Quantity sensor; ///< The measurement without which it is blank, or `other` if it has no heading.
    std::size_t end; ///< Of its heading in the line.
  };

  /// One cell for each column. Blank ones are empty.
  std::vector<std::string> cells_in_columns(const std::string &line) const;
  std::vector<std::string> place_by_sensors(const std::vector<std::string> &cells) const;

  char separator = ' ';
  std::vector<Column> columns;
  double speed_unit = 1; ///< m/s
};
} // namespace bora::internal
