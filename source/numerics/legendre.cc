#include "numerics/legendre.h"

#include <bora/base/constants.h>

#include <boost/math/special_functions/legendre.hpp>

namespace bora::internal
{
namespace
{
Rule make_gauss(int n)
{
  const std::vector<double> upper_half = boost::math::legendre_p_zeros<double>(n);
  Rule rule;
  for (int i = 0; i < n; ++i) {
    const double x = i < n / 2 ? -upper_half[upper_half.size() - 1 - i] : upper_half[i - n / 2];
    const double slope = boost::math::legendre_p_prime(n, x);
    rule.nodes.push_back(x);
    rule.weights.push_back(2 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

/// Newton's rule from the Chebyshev points.
Rule make_lobatto(int n)
{
  Rule rule{chebyshev_points(n), std::vector<double>(n)};
  for (int newton_step = 0; newton_step < 8; ++newton_step) {
    const Matrix modes = mode_values(rule.nodes, n);
    for (int i = 0; i < n; ++i) {
      const double top = modes(i, n - 1) / std::sqrt(2 * n - 1);
      rule.nodes[i] -= (rule.nodes[i] - modes(i, n - 2) / std::sqrt(2 * n - 3) / top) / n;
      rule.weights[i] = 2 / (n * (n - 1) * top * top);
    }
  }
  return rule;
}
} // namespace

const Rule &gauss(int n)
{
  static const std::vector<Rule> rules = table_by_size(1, max_rule_size, make_gauss);
  return rules.at(n);
}

const Rule &lobatto(int n)
{
  static const std::vector<Rule> rules = table_by_size(2, max_rule_size, make_lobatto);
  return rules.at(n);
}

std::vector<double> chebyshev_points(int n)
{
  std::vector<double> points(n);
  for (int i = 0; i < n; ++i)
    points[i] = std::sin(pi * (2 * i - (n - 1)) / (2 * (n - 1)));
  return points;
}

Matrix mode_values(const std::vector<double> &points, int size)
{
  return {static_cast<int>(points.size()), size, [&](int q, int k) {
            return std::sqrt(2. * k + 1) * boost::math::legendre_p(k, std::clamp(points[q], -1., 1.));
          }};
}

Matrix mode_slopes(const std::vector<double> &points, int size)
{
  return {static_cast<int>(points.size()), size,
          [&](int q, int k) { return std::sqrt(2. * k + 1) * boost::math::legendre_p_prime(k, points[q]); }};
}

Matrix gauss_to_modes(int n, int size)
{
  const Matrix values = mode_values(gauss(n).nodes, size);
  return {size, n, [&](int k, int q) { return k < n ? gauss(n).weights[q] / 2 * values(q, k) : 0.; }};
}

Matrix interpolation(int n, const std::vector<double> &points)
{
  return mode_values(points, n) * gauss_to_modes(n, n);
}

Matrix resampling(int from, int to)
{
  const int common = std::min(from, to);
  return mode_values(gauss(to).nodes, common) * gauss_to_modes(from, common);
}

Matrix points_to_powers(const std::vector<double> &points)
{
  const int n = static_cast<int>(points.size());
  Matrix powers(n, n);
  for (int j = 0; j < n; ++j) {
    // Multiply out the Lagrange polynomial of point j.
    std::vector<long double> lagrange(n);
    lagrange[0] = 1;
    for (int i = 0; i < n; ++i)
      for (int k = n - 1; i != j && k >= 0; --k)
        lagrange[k] = ((k > 0 ? lagrange[k - 1] : 0) - points[i] * lagrange[k]) / (points[j] - points[i]);
    for (int k = 0; k < n; ++k)
      powers(k, j) = static_cast<double>(lagrange[k]);
  }
  return powers;
}
} // namespace bora::internal
