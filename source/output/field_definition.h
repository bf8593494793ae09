#pragma once

#include "output/field_layout.h"

#include <filesystem>

/// @file
/// How a FieldLayout stands in a NetCDF file, by the CF conventions. A `file` is the library's id of an open
/// one.

namespace bora::internal
{
/// Coordinates are defined first and in this order, so these are the ids of both dimensions and variables.
enum Axis
{
  time_axis,
  row_axis,
  column_axis,
  level_axis,
  soil_axis,
  bounds_axis
};

constexpr const char *bounds_name = "time_bounds";

std::vector<int> axes_of(const FieldVariable &variable, bool is_static, const OutputGrid &grid);

/// Whether a variable sums up the time since the start.
bool has_totals(const FieldLayout &layout);

/// Gives a new @p file its variables, attributes and coordinates.
void define_fields(int file, const std::filesystem::path &path, const FieldLayout &layout);

/// Empty if the file has no such coordinate.
std::vector<double> read_coordinate(int file, const std::string &name);

/// What keeps a run with @p layout from continuing the file, or "".
std::string mismatch(int file, const FieldLayout &layout);
} // namespace bora::internal
