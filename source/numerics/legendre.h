#pragma once

#include "numerics/matrix.h"

#include <type_traits>
#include <vector>

/**
 * @file
 * One-dimensional bases on [-1, 1]. Mode k is √(2k+1) P_k, as in deal.II's FE_DGQLegendre. In two dimensions
 * the first coordinate's index runs fastest. The "size" of a polynomial is its number of modes a direction.
 */
namespace bora::internal
{
constexpr int max_pressure_degree = 10;
constexpr int max_size = max_pressure_degree + 2;
constexpr int max_rule_size = max_size + 8;

struct Rule
{
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The Gauss rule of @p n points, at most max_rule_size.
const Rule &gauss(int n);

/// The Gauss-Lobatto rule of @p n points, which include both ends.
const Rule &lobatto(int n);

/// The @p n Chebyshev points that include both ends, ascending.
std::vector<double> chebyshev_points(int n);

/// From @p size modes to the values at @p points.
Matrix mode_values(const std::vector<double> &points, int size);

/// From @p size modes to the slopes at @p points.
Matrix mode_slopes(const std::vector<double> &points, int size);

/// From values at @p n Gauss nodes to the first @p size modes.
Matrix gauss_to_modes(int n, int size);

/// From values at @p n Gauss nodes to those at @p points.
Matrix interpolation(int n, const std::vector<double> &points);

/// Between two sets of Gauss nodes: interpolation onto more, projection onto fewer.
Matrix resampling(int from, int to);

/// From values at @p points to the coefficients of 1, x, x², ...
Matrix points_to_powers(const std::vector<double> &points);

/// Calls @p kernel with @p size as a compile-time constant, so that its loops unroll.
template <int first = 1, int last = max_size, typename Kernel>
void with_size(int size, const Kernel &kernel)
{
  if constexpr (first < last) {
    if (size != first) {
      with_size<first + 1, last>(size, kernel);
      return;
    }
  }
  kernel(std::integral_constant<int, first>());
}

/// A table of `make(n)` for each n from @p first to @p last, indexed by n.
template <typename Make>
auto table_by_size(int first, int last, const Make &make)
{
  std::vector<decltype(make(first))> table(first);
  for (int n = first; n <= last; ++n)
    table.push_back(make(n));
  return table;
}
} // namespace bora::internal
