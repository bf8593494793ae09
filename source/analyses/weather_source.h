#pragma once

#include <bora/base/constants.h>

#include "input/field_series.h"

namespace bora::internal
{
/// A scale height in geopotential metres, over its temperature.
constexpr double gpm_per_kelvin = air::gas_constant / standard_gravity;

/// One quantity of a real state, at the chosen time.
struct WeatherSource
{
  const StoredField &field() const { return series.field_at(time); }

  /// The levels that have any values, in hPa from the ground up.
  std::vector<double> filled_levels() const;

  /// Whether all its levels lie on the grid of a @p field.
  bool lies_on(const StoredField &field) const;

  std::vector<double> read(std::optional<double> level, const RecordPart &part) const
  {
    return series.read(time, level, part).values;
  }

  Quantity quantity;
  FieldSeries series;
  std::size_t time = 0;
  FieldOrigin origin = {};
};
} // namespace bora::internal
