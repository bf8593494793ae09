#pragma once

#include <array>
#include <vector>

namespace bora::internal
{
/// Values on a rectangular grid in a vertical plane.
struct SliceField
{
  std::vector<double> x;      ///< m, ascending, two or more.
  std::vector<double> z;      ///< m, ascending, two or more.
  std::vector<double> values; ///< Row by row, from the bottom.
};

/// A bicubic spline through a SliceField. It goes on for half a box beyond the grid, then stays constant.
class SliceSpline
{
public:
  explicit SliceSpline(const SliceField &field);

  double operator()(double x, double z) const;

private:
  std::vector<double> columns;
  std::vector<double> rows;
  std::array<std::vector<double>, 4> nodes; ///< The values, and their derivatives by x, by z and by both.
};
} // namespace bora::internal
