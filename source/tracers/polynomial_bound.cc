#include "tracers/polynomial_bound.h"

namespace bora::internal
{
namespace
{
/// Half of them in each direction.
constexpr int n_halvings = 12;

double binomial(int n, int k)
{
  double value = k < 0 || k > n ? 0 : 1;
  for (int i = 1; i <= k; ++i)
    value = value * (n - k + i) / i;
  return value;
}

Matrix modes_to_bernstein(int size)
{
  return {size, size, [degree = size - 1](int i, int k) {
            double sum = 0;
            for (int j = 0; j <= k; ++j)
              sum +=
                  ((k - j) % 2 == 0 ? 1 : -1) * binomial(k, j) * binomial(k, j) * binomial(degree - k, i - j);
            return std::sqrt(2 * k + 1) * sum / binomial(degree, i);
          }};
}

/// The Bernstein coefficients on a part of the square. Those at its corners are values of the polynomial.
template <int n>
struct Patch
{
  std::array<double, n * n> coefficients;
  double top = std::numeric_limits<double>::lowest();

  double highest_corner() const
  {
    return std::max({coefficients[0], coefficients[n - 1], coefficients[n * n - n], coefficients[n * n - 1]});
  }

  /// De Casteljau's algorithm along each row. The halves are transposed, so that directions take turns.
  void halve(std::array<Patch, 2> &halves) const
  {
    for (int row = 0; row < n; ++row) {
      std::array<double, n> line;
      std::copy_n(&coefficients[row * n], n, line.begin());
      double first_top = line[0];
      double second_top = line[n - 1];
#pragma GCC unroll 16
      for (int k = 0; k < n; ++k) {
        first_top = std::max(first_top, halves[0].coefficients[k * n + row] = line[0]);
        second_top = std::max(second_top, halves[1].coefficients[k * n + row] = line[n - 1 - k]);
#pragma GCC unroll 16
        for (int i = 0; i < n - 1 - k; ++i)
          line[i] = 0.5 * (line[i] + line[i + 1]);
      }
      halves[0].top = std::max(halves[0].top, first_top);
      halves[1].top = std::max(halves[1].top, second_top);
    }
  }

  /// Raises @p bound to the top of the smallest patches within this one. The @p slack ends ties on a ridge.
  void raise(double &bound, int halvings, double slack) const
  {
    bound = std::max(bound, halvings == 0 ? top : highest_corner());
    if (top <= bound + slack)
      return;
    std::array<Patch, 2> halves;
    halve(halves);
    const int higher = halves[1].top > halves[0].top ? 1 : 0;
    halves[higher].raise(bound, halvings - 1, slack);
    halves[1 - higher].raise(bound, halvings - 1, slack);
  }
};
} // namespace

PolynomialBound::PolynomialBound(const double *modes, int size) : size(size)
{
  static const auto transforms =
      table_by_size(2, max_size, [](int n) { return CellTransform(modes_to_bernstein(n)); });
  transforms[size].apply(modes, coefficients);
}

double PolynomialBound::highest(double sign, double at_least) const
{
  double bound = at_least;
  with_size<2>(size, [&](auto constant) {
    constexpr int n = decltype(constant)::value;
    Patch<n> whole;
    for (int i = 0; i < n * n; ++i)
      whole.top = std::max(whole.top, whole.coefficients[i] = sign * coefficients[i]);
    whole.raise(bound, n_halvings, 2e-15 * std::abs(whole.top));
  });
  return bound;
}
} // namespace bora::internal
