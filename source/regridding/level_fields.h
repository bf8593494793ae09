#pragma once

#include "regridding/global_field.h"
#include "regridding/resampling.h"

namespace bora::internal
{
/// A quantity on several levels, each of which may have a grid of its own.
using LevelFields = std::vector<GlobalField>;

bool have_one_grid(const GlobalField &a, const GlobalField &b);

/// How a quantity continues along a meridian across a pole.
enum class Parity
{
  scalar,
  wind_component ///< East and north turn round there.
};

/// The values of all levels at @p place, by polynomials through 6 × 6 points. That is about as accurate as a
/// GlobalSpline, and needs no memory beside the values.
std::vector<double> column_at(const LevelFields &levels, const Place &place, Parity parity = Parity::scalar);

/// The same for one scalar field.
double value_at(const GlobalField &field, const Place &place);
} // namespace bora::internal
