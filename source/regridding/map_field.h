#pragma once

#include <bora/base/parameters.h>

#include "regridding/map_grid.h"
#include "regridding/resampling.h"

#include <functional>

namespace bora::internal
{
/// Values on a part of a MapGrid. Away from the part's edges they give what the whole would, to the bit.
struct MapField
{
  /// The place of values[index].
  Place place(std::size_t index) const
  {
    const auto i = static_cast<long>(index);
    return grid->place(part.first[0] + i % part.count[0], part.first[1] + i / part.count[0]);
  }

  std::shared_ptr<const MapGrid> grid;
  GridPart part;
  std::vector<double> values = {}; ///< Row by row.
};

bool have_one_grid(const MapField &a, const MapField &b);

double value_at(const MapField &field, const Place &place);

/// The values of several levels, each of which may have a grid of its own.
std::vector<double> column_at(const std::vector<MapField> &levels, const Place &place);

/// The least and the greatest of the values that are not missing.
Range range_of(const MapField &field);

/// Whether any of the values from which that at a @p place is made passes a @p test.
bool any_near(const MapField &field, const Place &place, const std::function<bool(double)> &test);

/// Gives missing values the mean of their neighbours, in so many @p rounds, and the rest the value @p far.
void fill_from_neighbours(MapField &field, long rounds, double far);

/// The means over a field's blocks of points, which are a @p part of the grid of those @p blocks. Missing
/// values do not count.
MapField block_means(const MapField &field, const std::array<long, 2> &factors,
                     std::shared_ptr<const MapGrid> blocks, const GridPart &part);

/// One component of a wind on several levels. It is interpolated as a vector of space, which is smooth where
/// east and north are not.
class WindComponent
{
public:
  /// @p axis is 0 for the first component and 1 for the second. They lie along the grid's axes on the levels
  /// that @p are_along_grid, and else east and north.
  WindComponent(std::vector<MapField> fields, int axis, const std::vector<bool> &are_along_grid);
  WindComponent() = default;

  /// Adds its part to the @p velocities of all levels.
  void add_to(std::vector<Vector3> &velocities, const Place &place) const;

private:
  std::vector<MapField> levels;
  std::vector<std::shared_ptr<const std::vector<Vector3>>> directions; ///< At each level's points.
};
} // namespace bora::internal
