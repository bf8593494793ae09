#pragma once

#include <optional>
#include <string>

namespace bora::internal
{
/// Takes values from one unit to another.
struct Conversion
{
  double factor = 1;
  double offset = 0;

  double operator()(double value) const { return factor * value + offset; }
  bool changes_values() const { return factor != 1 || offset != 0; }
};

/// The conversion between two units of one kind, by UDUNITS-2. It also knows the spellings of weather files
/// that UDUNITS lacks or takes for something else, such as "gpm", "mb" and "kt".
std::optional<Conversion> unit_conversion(const std::string &from, const std::string &to);

/// @p units in lower case and without separators, so that "m**2 s**-2" and "m2.s-2" are the same.
std::string plain_units(const std::string &units);
} // namespace bora::internal
