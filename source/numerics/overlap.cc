#include "numerics/overlap.h"

#include <map>
#include <tuple>

namespace bora::internal
{
const KernelMatrix &overlap_projection(const Overlap &overlap, int source_size, int size)
{
  // The key is exact, so that a matrix does not depend on which overlap asked for it first.
  static std::map<std::tuple<int, int, double, double, double, double>, KernelMatrix> known;
  KernelMatrix &matrix =
      known[{size, source_size, overlap.begin, overlap.end, overlap.source_begin, overlap.source_end}];
  if (matrix.rows() > 0)
    return matrix;

  const Rule &rule = gauss(std::max(size, source_size));
  const auto mapped = [&](double begin, double end) {
    std::vector<double> points = rule.nodes;
    for (double &x : points)
      x = begin + (end - begin) * (x + 1) / 2;
    return points;
  };
  const Matrix test = interpolation(size, mapped(overlap.begin, overlap.end));
  const Matrix weighted(size, test.rows(), [&](int j, int q) {
    return test(q, j) * rule.weights[q] * (overlap.end - overlap.begin) / 2 / gauss(size).weights[j];
  });
  return matrix = weighted * interpolation(source_size, mapped(overlap.source_begin, overlap.source_end));
}
} // namespace bora::internal
