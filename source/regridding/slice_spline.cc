#include "regridding/slice_spline.h"

#include "numerics/cubic_spline.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The slopes along an axis whose @p knots lie @p stride apart in @p values.
std::vector<double> slopes_along(const std::vector<double> &knots, std::size_t stride,
                                 const std::vector<double> &values)
{
  std::vector<double> result(values.size());
  std::vector<double> line(knots.size());
  for (std::size_t first = 0; first < values.size(); ++first) {
    if (first / stride % knots.size() != 0)
      continue;
    for (std::size_t i = 0; i < knots.size(); ++i)
      line[i] = values[first + i * stride];
    const std::vector<double> slopes = spline_slopes(knots, line);
    for (std::size_t i = 0; i < knots.size(); ++i)
      result[first + i * stride] = slopes[i];
  }
  return result;
}

/// The interval of @p position, and its hermite_weights().
std::pair<std::size_t, std::array<double, 4>> locate(const std::vector<double> &knots, double position)
{
  const std::size_t i = knot_interval(knots, position);
  const double length = knots[i + 1] - knots[i];
  return {i, hermite_weights(std::clamp(position - knots[i], -length / 2, 1.5 * length), length)};
}
} // namespace

SliceSpline::SliceSpline(const SliceField &field) : columns(field.x), rows(field.z)
{
  nodes[0] = field.values;
  nodes[1] = slopes_along(columns, 1, nodes[0]);
  nodes[2] = slopes_along(rows, columns.size(), nodes[0]);
  nodes[3] = slopes_along(rows, columns.size(), nodes[1]);
}

double SliceSpline::operator()(double x, double z) const
{
  const auto [column, horizontal] = locate(columns, x);
  const auto [row, vertical] = locate(rows, z);
  double sum = 0;
  for (std::size_t k = 0; k < vertical.size(); ++k)
    for (std::size_t i = 0; i < horizontal.size(); ++i)
      sum += vertical[k] * horizontal[i] *
             nodes[2 * (k % 2) + i % 2][(row + k / 2) * columns.size() + column + i / 2];
  return sum;
}
} // namespace bora::internal
