#include "regridding/map_grid.h"

#include <algorithm>
#include <climits>
#include <numeric>

namespace bora::internal
{
namespace
{
constexpr long widest_reach = 3;

double usual_gap(const std::vector<double> &knots)
{
  return (knots.back() - knots.front()) / static_cast<double>(knots.size() - 1);
}

long rounded_down(long number, long divisor)
{
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}
} // namespace

MapGrid::MapGrid(Projection projection, std::array<std::vector<double>, 2> coordinates)
    : projection(std::move(projection)), knots(std::move(coordinates)),
      is_closed(this->projection.is_angular() &&
                knots[0].back() - knots[0].front() + 1.5 * usual_gap(knots[0]) > 2 * pi)
{
}

MapPoint MapGrid::point_of(const Place &place) const
{
  MapPoint point = projection(place);
  if (const double middle = (knots[0].front() + knots[0].back()) / 2; projection.is_angular())
    point[0] = middle + std::remainder(point[0] - middle, 2 * pi);
  return point;
}

bool MapGrid::crosses_pole(int side) const
{
  return is_closed && size(1) > widest_reach &&
         pi / 2 - (side == 0 ? -knots[1].front() : knots[1].back()) < 1.5 * usual_gap(knots[1]);
}

double MapGrid::knot(int axis, long index) const
{
  const long n = size(axis);
  if (axis == 0)
    return knots[0][wrapped(index)] + 2 * pi * static_cast<double>(rounded_down(index, n));
  return index < 0    ? -pi - knots[1][-1 - index]
         : index >= n ? pi - knots[1][2 * n - 1 - index]
                      : knots[1][index];
}

long MapGrid::before(int axis, double coordinate) const
{
  return std::upper_bound(knots[axis].begin(), knots[axis].end(), coordinate) - knots[axis].begin() - 1;
}

Vector3 MapGrid::along_rows(long column, long row) const
{
  const double step = 1e-3 * usual_gap(knots[0]);
  const auto moved = [&](double by) {
    return projection.place({knots[0][wrapped(column)] + by, knots[1][row]}).up();
  };
  return normalized(moved(step) - moved(-step));
}

bool MapGrid::covers(const Place &place) const
{
  const MapPoint point = point_of(place);
  const auto is_within = [&](int axis, int side) {
    const double beyond = side == 0 ? knots[axis].front() - point[axis] : point[axis] - knots[axis].back();
    return beyond <= 0.501 * usual_gap(knots[axis]) || (axis == 0 ? is_closed : crosses_pole(side));
  };
  return is_within(0, 0) && is_within(0, 1) && is_within(1, 0) && is_within(1, 1);
}

std::array<double, 2> MapGrid::spacings(const Place &place) const
{
  const MapPoint point = point_of(place);
  const long column = std::clamp(before(0, point[0]), 0L, size(0) - 2);
  const long row = std::clamp(before(1, point[1]), 0L, size(1) - 2);
  const Vector3 corner = this->place(column, row).up();
  return {norm(this->place(column + 1, row).up() - corner), norm(this->place(column, row + 1).up() - corner)};
}

GridPart MapGrid::part_around(const std::vector<Vector3> &points, long margin) const
{
  std::array<long, 2> lowest{LONG_MAX, LONG_MAX};
  std::array<long, 2> highest{LONG_MIN, LONG_MIN};
  const long anchor = before(0, point_of(Place::toward(points[points.size() / 2]))[0]);
  for (const Vector3 &point : points) {
    const MapPoint on_map = point_of(Place::toward(point));
    std::array<long, 2> index{before(0, on_map[0]), before(1, on_map[1])};
    if (is_closed)
      index[0] = anchor + wrapped(index[0] - anchor + size(0) / 2) - size(0) / 2;
    for (int axis = 0; axis < 2; ++axis) {
      lowest[axis] = std::min(lowest[axis], index[axis] - margin);
      highest[axis] = std::max(highest[axis], index[axis] + 1 + margin);
    }
  }
  // Points that lie round a pole say nothing of the rows nearest to it.
  const bool surrounds_pole = is_closed && highest[0] - lowest[0] - 2 * margin > size(0) / 2;
  if (surrounds_pole && lowest[1] + highest[1] < size(1))
    lowest[1] = 0;
  else if (surrounds_pole)
    highest[1] = size(1);

  GridPart part;
  for (int axis = 0; axis < 2; ++axis) {
    const bool wraps = axis == 0 && is_closed;
    part.first[axis] = wraps ? lowest[0] : std::clamp(lowest[axis], 0L, size(axis) - 1);
    part.count[axis] =
        (wraps ? highest[0] : std::clamp(highest[axis], 0L, size(axis) - 1)) + 1 - part.first[axis];
  }
  if (is_closed && (surrounds_pole || part.count[0] >= size(0) || (lowest[1] < 0 && crosses_pole(0)) ||
                    (highest[1] >= size(1) && crosses_pole(1)))) {
    part.first[0] = 0;
    part.count[0] = size(0);
  }
  return part;
}

MapGrid MapGrid::in_blocks(const std::array<long, 2> &factors) const
{
  std::array<std::vector<double>, 2> centres;
  for (int axis = 0; axis < 2; ++axis)
    for (long first = 0; first < size(axis); first += factors[axis]) {
      const long count = std::min(factors[axis], size(axis) - first);
      const double *block = &knots[axis][first];
      centres[axis].push_back(std::accumulate(block, block + count, 0.) / static_cast<double>(count));
    }
  MapGrid blocks(projection, std::move(centres));
  blocks.is_closed = is_closed;
  return blocks;
}

GridPart MapGrid::part_under(const GridPart &blocks, const std::array<long, 2> &factors) const
{
  GridPart part;
  for (int axis = 0; axis < 2; ++axis) {
    const long n_blocks = (size(axis) + factors[axis] - 1) / factors[axis];
    const auto start = [&](long block) {
      const long turns = rounded_down(block, n_blocks);
      return turns * size(axis) + (block - turns * n_blocks) * factors[axis];
    };
    part.first[axis] = start(blocks.first[axis]);
    part.count[axis] = start(blocks.first[axis] + blocks.count[axis]) - part.first[axis];
  }
  return part;
}

MapGrid::Line MapGrid::line(int axis, double coordinate, long stencil_reach) const
{
  const auto goes_on = [&](int side) { return axis == 0 ? is_closed : crosses_pole(side); };
  const long last = before(axis, coordinate);
  const long reach = std::min({stencil_reach, goes_on(0) ? stencil_reach : last + 1,
                               goes_on(1) ? stencil_reach : size(axis) - 1 - last});
  if (reach == 0)
    return {{std::max(last, 0L), 1.}};
  Line weights;
  for (long i = last + 1 - reach; i <= last + reach; ++i) {
    double weight = 1;
    for (long j = last + 1 - reach; j <= last + reach; ++j)
      weight *= j == i ? 1 : (coordinate - knot(axis, j)) / (knot(axis, i) - knot(axis, j));
    weights.emplace_back(i, weight);
  }
  return weights;
}

std::vector<std::pair<std::size_t, double>> MapGrid::stencil(const GridPart &part, const Place &place,
                                                             long reach) const
{
  const MapPoint point = point_of(place);
  const Line here = line(0, point[0], reach);
  Line opposite;
  std::vector<std::pair<std::size_t, double>> points;
  for (const auto &[index, of_row] : line(1, point[1], reach)) {
    const bool is_beyond = index < 0 || index >= size(1);
    if (is_beyond && opposite.empty())
      opposite = line(0, point[0] + (point[0] + pi < knots[0].front() + 2 * pi ? pi : -pi), reach);
    const long row = index < 0 ? -1 - index : is_beyond ? 2 * size(1) - 1 - index : index;
    for (const auto &[column, of_column] : is_beyond ? opposite : here) {
      // Only a place in a part's margin reaches beyond it.
      const long across = is_closed ? wrapped(column - part.first[0]) : column - part.first[0];
      points.emplace_back(std::clamp(row - part.first[1], 0L, part.count[1] - 1) * part.count[0] +
                              std::clamp(across, 0L, part.count[0] - 1),
                          of_row * of_column);
    }
  }
  return points;
}
} // namespace bora::internal
