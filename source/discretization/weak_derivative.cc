#include "discretization/weak_derivative.h"

namespace bora::internal
{
const WeakLine &WeakLine::get(int size)
{
  static const auto table = table_by_size(2, max_size, [](int n) {
    const Rule &rule = gauss(n);
    const Matrix ends = interpolation(n, {-1, 1});
    const Matrix slopes = mode_slopes(rule.nodes, n) * gauss_to_modes(n, n);
    return WeakLine{ends, Matrix{n, n + 2, [&](int i, int j) {
                                   return (j < n    ? -rule.weights[j] * slopes(j, i)
                                           : j == n ? -ends(0, i)
                                                    : ends(1, i)) /
                                          rule.weights[i];
                                 }}};
  });
  return table[size];
}
} // namespace bora::internal
