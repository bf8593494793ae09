#include "numerics/cubic_spline.h"

#include <algorithm>
#include <utility>

namespace bora::internal
{
std::vector<double> spline_slopes(const std::vector<double> &knots, const std::vector<double> &values)
{
  // The second derivative is continuous, and zero at the ends: a tridiagonal system.
  const std::size_t n = knots.size();
  std::vector<double> slopes(n);
  std::vector<double> upper(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double left = i > 0 ? 1 / (knots[i] - knots[i - 1]) : 0;
    const double right = i + 1 < n ? 1 / (knots[i + 1] - knots[i]) : 0;
    double diagonal = 2 * (left + right);
    if (i > 0) {
      diagonal -= left * upper[i - 1];
      slopes[i] = left * (3 * left * (values[i] - values[i - 1]) - slopes[i - 1]);
    }
    if (i + 1 < n)
      slopes[i] += 3 * right * right * (values[i + 1] - values[i]);
    slopes[i] /= diagonal;
    upper[i] = right / diagonal;
  }
  for (std::size_t i = n - 1; i > 0; --i)
    slopes[i - 1] -= upper[i - 1] * slopes[i];
  return slopes;
}

std::vector<double> periodic_spline_slopes(const std::vector<double> &knots,
                                           const std::vector<double> &values, double period)
{
  // An end condition's influence falls by about 3.7 a knot, so this much overlap leaves only round-off.
  constexpr std::size_t overlap = 32;
  const std::size_t n = knots.size();
  std::vector<double> long_knots(n + 2 * overlap);
  std::vector<double> long_values(n + 2 * overlap);
  std::size_t source = (n - overlap % n) % n;
  double shift = 0;
  for (std::size_t i = 0; i < long_knots.size(); ++i) {
    long_knots[i] = knots[source] + shift;
    long_values[i] = values[source];
    if (++source == n) {
      source = 0;
      shift += period;
    }
  }
  const std::vector<double> slopes = spline_slopes(long_knots, long_values);
  return {slopes.begin() + overlap, slopes.end() - overlap};
}

std::vector<double> monotone_slopes(const std::vector<double> &knots, const std::vector<double> &values)
{
  std::vector<double> slopes = spline_slopes(knots, values);
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const double steepest = 3 * (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]);
    for (const std::size_t end : {i, i + 1})
      slopes[end] = std::clamp(slopes[end], std::min(steepest, 0.), std::max(steepest, 0.));
  }
  return slopes;
}

std::size_t knot_interval(const std::vector<double> &knots, double x)
{
  return std::upper_bound(knots.begin() + 1, knots.end() - 1, x) - knots.begin() - 1;
}

CubicSpline::CubicSpline(std::vector<double> knots, std::vector<double> values, std::vector<double> slopes)
    : knots(std::move(knots)), values(std::move(values)),
      slopes(slopes.empty() ? spline_slopes(this->knots, this->values) : std::move(slopes))
{
}

double CubicSpline::operator()(double x) const
{
  x = std::clamp(x, knots.front(), knots.back());
  const std::size_t i = knot_interval(knots, x);
  const auto w = hermite_weights(x - knots[i], knots[i + 1] - knots[i]);
  return w[0] * values[i] + w[1] * slopes[i] + w[2] * values[i + 1] + w[3] * slopes[i + 1];
}
} // namespace bora::internal
