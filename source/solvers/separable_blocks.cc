#include <bora/discretization/cell_kernels.h>
#include <bora/solvers/separable_blocks.h>

#include <Teuchos_LAPACK.hpp>

namespace bora::internal
{
namespace
{
/// A cell's own block of minus the second derivative along a line, and its eigenvectors.
struct LineBlock
{

  std::vector<double> eigenvalues;
  Matrix to_eigenvectors;
  Matrix from_eigenvectors;
};

LineBlock diagonalize(int m, int n)
{
  const LineOperators &line = LineOperators::get(m, n);
  const Matrix second = line.divergence * line.gradient;
  const auto root_weight = [m](int k) { return std::sqrt(gauss(m).weights[k]); };
  LineBlock block;
  std::vector<double> symmetric;
  for (int k = 0; k < m; ++k) {
    for (int j = 0; j < m; ++j) {
      double entry = -second(k, j);
      for (int side = 0; side < 2; ++side)
        entry -= line.lift(k, side) * second(m + side, m + side) * line.ends(side, j);
      symmetric.push_back(entry * root_weight(k) / root_weight(j));
    }
  }

  block.eigenvalues.resize(m);
  std::vector<double> work(3 * m);
  int status = 0;
  Teuchos::LAPACK<int, double>().SYEV('V', 'U', m, symmetric.data(), m, block.eigenvalues.data(), work.data(),
                                      3 * m, &status);
  block.to_eigenvectors = {m, m, [&](int e, int k) { return symmetric[e * m + k] * root_weight(k); }};
  block.from_eigenvectors = {m, m, [&](int k, int e) { return symmetric[e * m + k] / root_weight(k); }};
  return block;
}

const LineBlock &line_block(int m, int excess)
{
  static const auto table = table_by_size(2, max_pressure_degree + 1, [](int size) {
    return std::array{diagonalize(size, size), diagonalize(size, size + 1)};
  });
  return table[m][excess];
}

/// Applies a matrix along both directions in place, and stores `finish(node, result)`.
template <int m, typename Finish>
void transform(const double *matrix, Pack *values, const Finish &finish)
{
  for (int l = 0; l < m; ++l)
    multiply_line<m, m>(
        matrix, [&](int k) { return values[l * m + k]; },
        [&](int k, const Pack &sum) { values[l * m + k] = sum; });
  for (int k = 0; k < m; ++k)
    multiply_line<m, m>(
        matrix, [&](int l) { return values[l * m + k]; },
        [&](int l, const Pack &sum) { values[l * m + k] = finish(l * m + k, sum); });
}
} // namespace

SeparableBlocks::SeparableBlocks(const HelmholtzOperator &helmholtz)
    : space(&helmholtz.space()), inverse_eigenvalues(helmholtz.mass().size())
{
  for (const Space::Batch &batch : space->batches()) {
    const int m = batch.degree + 1;
    const int n = m + space->velocity_excess();
    const std::size_t start = batch.start(Kind::pressure);
    Triple<Pack> largest{0., 0., 0.};
    for (int node = 0; node < m * m; ++node)
      largest.x = max(largest.x, as_packs(&helmholtz.mass()[start])[node]);
    const Pack *tensor = as_packs(helmholtz.stiffness(batch));
    for (int node = 0; node < n * n; ++node, tensor += 4) {
      // A bound on the mixed terms, shared in proportion to the two others.
      const Pack growth = 1. + 0.25 * abs(tensor[1] + tensor[2]) * inverse_root(tensor[0] * tensor[3]);
      largest.y = max(largest.y, growth * tensor[0]);
      largest.z = max(largest.z, growth * tensor[3]);
    }
    const std::vector<double> &eigenvalues = line_block(m, n - m).eigenvalues;
    for (int l = 0; l < m; ++l)
      for (int k = 0; k < m; ++k)
        as_packs(&inverse_eigenvalues[start])[l * m + k] =
            1. / dot(Vector3{1, eigenvalues[k], eigenvalues[l]}, largest);
  }
}

void SeparableBlocks::apply(const Space::Batch &batch, double *values) const
{
  with_size<2, max_pressure_degree + 1>(batch.degree + 1, [&](auto size) {
    constexpr int m = decltype(size)::value;
    const LineBlock &block = line_block(m, space->velocity_excess());
    const Pack *inverse = as_packs(&inverse_eigenvalues[batch.start(Kind::pressure)]);
    transform<m>(block.to_eigenvectors.data(), as_packs(values),
                 [&](int node, const Pack &sum) { return inverse[node] * sum; });
    transform<m>(block.from_eigenvectors.data(), as_packs(values), [](int, const Pack &sum) { return sum; });
  });
}
} // namespace bora::internal
