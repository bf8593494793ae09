#pragma once

#include "fields/air_fields.h"
#include "output/field_file.h"
#include "output/grid_sampler.h"

namespace bora::internal
{
/**
 * The rain and the helicity's swath under a moving box, on the ground where they happened. Its grid has the
 * spacing of the fields', and grows with the box's track. Along a periodic axis the ground is periodic too.
 *
 * A record is added before each checkpoint, in which a resumed run finds what it must continue. All functions
 * are collective.
 */
class GroundOutput
{
public:
  /// @p of_fields is their layout, without variables. See FieldFile for the rest.
  GroundOutput(const AirFields &air, std::filesystem::path folder, FieldLayout of_fields,
               std::optional<double> resume_time);

  /// Adds what has happened since the last call. Call it after each step.
  void follow(const AirFields &air);

  /// Adds a record, unless there is one of that time.
  void save();

private:
  /// The points from `first` to before `end`, along x and y. Point 0 is the first of the box at the start.
  struct Extent
  {
    std::size_t size(int d) const { return end[d] - first[d]; }
    std::size_t size() const { return size(0) * size(1); }
    std::size_t index(long column, long row) const { return (row - first[1]) * size(0) + column - first[0]; }

    std::array<long, 2> first;
    std::array<long, 2> end;
  };

  const GridAxis &axis(int d) const { return d == 0 ? box.columns : box.rows; }
  double spacing(int d) const { return (axis(d).upper - axis(d).lower) / axis(d).size; }
  FieldLayout layout_of(const Extent &part) const;
  void restore(double resume_time);

  /// Widens the extent until it holds the box, when that has moved by a @p shift of so many points.
  void cover(const std::array<double, 2> &shift);
  std::vector<double> widened(const std::vector<double> &map, const Extent &from) const;
  void widen_file();

  /// Calls `take(index, value)` for the ground's points under a @p map of the shifted box.
  template <typename Take>
  void lay_down(const std::vector<double> &map, const std::array<double, 2> &shift, const Take &take) const;

  const Space &space;
  std::filesystem::path folder;
  FieldLayout layout;
  OutputGrid box;
  std::vector<std::string> sources; ///< The field from which each variable comes.
  GridSampler sampler;
  double time;
  std::array<double, 2> offset;

  // On the first rank:
  Extent extent;
  Extent extent_of_file;
  std::vector<std::vector<double>> maps;
  std::optional<FieldFile> file;
  std::optional<double> saved_time;
};
} // namespace bora::internal
