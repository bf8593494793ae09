#pragma once

#include "input/field_series.h"
#include "regridding/local_means.h"
#include "regridding/map_field.h"
#include "regridding/slice_spline.h"

/// @file
/// Brings a record from its file's order into Bora's. Each function throws InputError on an unfit grid.

namespace bora::internal
{
void require_longitudes_and_latitudes(const StoredField &field);
void require_global_grid(const StoredField &field);
void require_slice_grid(const StoredField &field);

GlobalField global_field(const Record &record);
WindowField window_field(const Record &record);
SliceField slice_field(const Record &record);

/// A field's grid as a MapGrid, of whatever projection and extent, and the way to its parts.
class MapLayout
{
public:
  explicit MapLayout(const StoredField &field);

  /// Reads a @p part of the grid. The @p record gets all but the values.
  MapField read(const FieldSeries &series, std::size_t time, std::optional<double> level,
                const GridPart &part, Record &record) const;

  /// For a message: "from longitude 5, latitude 40 to longitude 20, latitude 49", with longitudes near a @p
  /// place's.
  std::string corners(const Place &place) const;

  std::shared_ptr<const MapGrid> grid;

private:
  std::array<std::vector<std::size_t>, 2> in_file; ///< The numbers there of the grid's columns and rows.
};

/// Such as "longitude 50, latitude 35".
std::string position_text(const Place &place);
} // namespace bora::internal
