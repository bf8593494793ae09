#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace bora::internal
{
/// The slopes at the ascending @p knots (two or more) of the natural cubic spline through @p values.
std::vector<double> spline_slopes(const std::vector<double> &knots, const std::vector<double> &values);

/// The same for a periodic spline. The first knot is not repeated at the end.
std::vector<double> periodic_spline_slopes(const std::vector<double> &knots,
                                           const std::vector<double> &values, double period);

/// Those of the natural spline, cut down where it would leave the range of an interval's two values (Hyman
/// 1983).
std::vector<double> monotone_slopes(const std::vector<double> &knots, const std::vector<double> &values);

/// The index of the knot that begins the interval of @p x, or the nearest interval.
std::size_t knot_interval(const std::vector<double> &knots, double x);

/// The weights of the left value, left slope, right value and right slope at @p offset into an interval.
inline std::array<double, 4> hermite_weights(double offset, double length)
{
  const double t = offset / length;
  const double s = 1 - t;
  return {s * s * (1 + 2 * t), offset * s * s, t * t * (1 + 2 * s), -offset * t * s};
}

/// A piecewise cubic that keeps its end values beyond the knots.
class CubicSpline
{
public:
  CubicSpline() = default;
  /// The natural spline, unless @p slopes are given.
  CubicSpline(std::vector<double> knots, std::vector<double> values, std::vector<double> slopes = {});

  double operator()(double x) const;

  /// The first knot and the last.
  std::array<double, 2> span() const { return {knots.front(), knots.back()}; }

private:
  std::vector<double> knots;
  std::vector<double> values;
  std::vector<double> slopes;
};
} // namespace bora::internal
