#pragma once

#include "driving/nesting_files.h"
#include "geometry/box_tree.h"

namespace bora::internal
{
/// Those cells of a parent run that meet a region, known by their stored points alone.
class ParentCells
{
public:
  struct Site
  {
    std::int64_t cell;
    Reference<double> at;
  };

  /// From the state of that @p index in a run's @p folder.
  ParentCells(const std::filesystem::path &folder, unsigned index, const NestingHead &head,
              const Region &region);

  /// Where a unit vector lies. Nothing if no cell is near.
  std::optional<Site> find(const Vector3 &point) const;

private:
  struct Cell
  {
    /// The reference point that is nearest to a unit vector, also a little outside the cell.
    Reference<double> reference(const Vector3 &point) const;

    std::int64_t key;
    std::array<Vector3, std::size_t{nested_points} * nested_points>
        powers; ///< Of its map, x running fastest.
  };

  std::vector<Cell> cells;
  BoxTree boxes{std::vector<Box>()};
};
} // namespace bora::internal
