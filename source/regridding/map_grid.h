#pragma once

#include "regridding/projection.h"

#include <vector>

namespace bora::internal
{
/// Some of a grid's columns and rows. Those of a grid that goes round the globe may begin at any number.
struct GridPart
{
  std::size_t size() const { return static_cast<std::size_t>(count[0] * count[1]); }
  bool operator==(const GridPart &other) const { return first == other.first && count == other.count; }

  std::array<long, 2> first{};
  std::array<long, 2> count{};
};

/// A rectangular grid on a map, which may cover a region or the globe.
class MapGrid
{
public:
  /// The points around a place: columns or rows, with their weights.
  using Line = std::vector<std::pair<long, double>>;

  /// The coordinates of the columns and of the rows ascend. Each has two or more, and no row is a pole.
  MapGrid(Projection projection, std::array<std::vector<double>, 2> coordinates);

  bool operator==(const MapGrid &other) const
  {
    return knots == other.knots && projection.definition() == other.projection.definition();
  }

  long size(int axis) const { return static_cast<long>(knots[axis].size()); }
  bool goes_round() const { return is_closed; }
  GridPart whole() const { return {{0, 0}, {size(0), size(1)}}; }

  /// The number from 0 of a column that may lie a turn away.
  long wrapped(long column) const { return (column % size(0) + size(0)) % size(0); }

  Place place(long column, long row) const
  {
    return projection.place({knots[0][wrapped(column)], knots[1][row]});
  }

  /// The unit vector along which the first coordinate grows.
  Vector3 along_rows(long column, long row) const;

  /// Whether a @p place lies within the grid's boxes.
  bool covers(const Place &place) const;

  /// The angles (radians) between the columns and between the rows near a @p place.
  std::array<double, 2> spacings(const Place &place) const;

  /// The part that holds some unit vectors, with a @p margin of more columns and rows.
  GridPart part_around(const std::vector<Vector3> &points, long margin) const;

  /// The grid of the centres of blocks. The last in each direction may be smaller than the @p factors.
  MapGrid in_blocks(const std::array<long, 2> &factors) const;

  /// The part of this grid that makes up some of those @p blocks.
  GridPart part_under(const GridPart &blocks, const std::array<long, 2> &factors) const;

  /// The numbers within a @p part, and the weights, of the points that give the value at a @p place. It takes
  /// polynomials through the points within a @p reach of columns and rows, and fewer near an edge, beyond
  /// which the value stays as it is.
  std::vector<std::pair<std::size_t, double>> stencil(const GridPart &part, const Place &place,
                                                      long reach = 3) const;

private:
  MapPoint point_of(const Place &place) const;
  bool crosses_pole(int side) const;

  /// The coordinate of a column or row, which may lie a turn away or beyond a pole.
  double knot(int axis, long index) const;

  /// The last column or row that is not after a @p coordinate.
  long before(int axis, double coordinate) const;

  Line line(int axis, double coordinate, long stencil_reach) const;

  Projection projection;
  std::array<std::vector<double>, 2> knots;
  bool is_closed; ///< Whether the columns go round.
};
} // namespace bora::internal
