#pragma once

#include "geometry/region.h"
#include "input/field_input.h"

/// @file
/// The parts of fields that a region needs, from grids of any projection. Faults are InputErrors.

namespace bora::internal
{
/// A grid, and the blocks over which it is averaged if it is finer than a region needs.
struct BlockedLayout
{
  /// The blocks are about an @p angle (radians) wide in the @p region.
  BlockedLayout(const StoredField &field, const Region &region, double angle);

  MapLayout layout;
  std::array<long, 2> factors{};
  std::shared_ptr<const MapGrid> blocks;
  double spacing = 0; ///< The larger angle between the blocks.
};

/// For a message: "longitudes 5 to 20 and latitudes 40 to 49".
std::string bounds_text(const Region &region);

/// Throws unless the grid of a @p field covers the @p region, and says what it covers and what is needed.
void require_cover(const StoredField &field, const Region &region);

/// A map of the ground, whose values may be missing.
struct RegionField : FileField<MapField>
{
  double spacing = 0;                    ///< Of its points, in radians.
  std::shared_ptr<const MapGrid> extent; ///< The file's own grid.
  std::string corners;
};

/// The part of a field around a @p region and a @p margin (radians), averaged to about an @p angle. Each
/// value passes through @p convert first. A large file is read in strips.
RegionField read_around(const DataFiles &files, const FieldRequest &request, const Region &region,
                        double margin, double angle, const std::function<double(double)> &convert);
} // namespace bora::internal
