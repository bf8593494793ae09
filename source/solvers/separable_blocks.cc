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
  std::vector<double> diagonal;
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
    block.diagonal.push_back(symmetric[k * m + k]);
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

/// Applies a matrix along both directions in place, with `scale(node)` on the result.
template <int m, typename Scale>
void transform(const double *matrix, Pack *values, const Scale &scale)
{
  for (int l = 0; l < m; ++l)
    multiply_line<m, m>(
        matrix, [&](int k) { return values[l * m + k]; },
        [&](int k, const Pack &sum) { values[l * m + k] = sum; });
  for (int k = 0; k < m; ++k)
    multiply_line<m, m>(
        matrix, [&](int l) { return values[l * m + k]; },
        [&](int l, const Pack &sum) { values[l * m + k] = scale[l * m + k] * sum; });
}
} // namespace

SeparableBlocks::SeparableBlocks(const HelmholtzOperator &helmholtz)
    : space(&helmholtz.space()), scales(helmholtz.mass().size()), inverse_eigenvalues(scales.size())
{
  const int excess = space->velocity_excess();
  for (const Space::Batch &batch : space->batches()) {
    const int m = batch.degree + 1;
    const std::size_t start = batch.start(Kind::pressure);
    const Pack *tensor = as_packs(helmholtz.stiffness(batch));
    // The mass, K_xx and K_yy at a pressure node; the last two from the velocity nodes around it.
    const auto coefficients = [&](int k, int l) {
      const auto around = [&](int entry) {
        const auto at = [&](int i, int j) { return tensor[4 * (j * (m + excess) + i) + entry]; };
        return 0.25 * (at(k, l) + at(k + excess, l) + at(k, l + excess) + at(k + excess, l + excess));
      };
      return Triple<Pack>{as_packs(&helmholtz.mass()[start])[l * m + k], around(0), around(3)};
    };
    Triple<Pack> mean{0., 0., 0.};
    for (int l = 0; l < m; ++l)
      for (int k = 0; k < m; ++k)
        mean = mean + gauss(m).weights[k] * gauss(m).weights[l] / 4 * coefficients(k, l);
    largest_stiffness = std::max(largest_stiffness, largest_lane((mean.y + mean.z) / mean.x));

    const LineBlock &block = line_block(m, excess);
    for (int l = 0; l < m; ++l)
      for (int k = 0; k < m; ++k) {
        const Vector3 diagonal{1, block.diagonal[k], block.diagonal[l]};
        as_packs(&scales[start])[l * m + k] =
            inverse_root(dot(diagonal, coefficients(k, l)) / dot(diagonal, mean));
        as_packs(&inverse_eigenvalues[start])[l * m + k] =
            1. / dot(Vector3{1, block.eigenvalues[k], block.eigenvalues[l]}, mean);
      }
  }
}

void SeparableBlocks::apply(const Space::Batch &batch, double *values) const
{
  with_size<2, max_pressure_degree + 1>(batch.degree + 1, [&](auto size) {
    constexpr int m = decltype(size)::value;
    const LineBlock &block = line_block(m, space->velocity_excess());
    const Pack *scale = as_packs(&scales[batch.start(Kind::pressure)]);
    for (int node = 0; node < m * m; ++node)
      as_packs(values)[node] *= scale[node];
    transform<m>(block.to_eigenvectors.data(), as_packs(values),
                 as_packs(&inverse_eigenvalues[batch.start(Kind::pressure)]));
    transform<m>(block.from_eigenvectors.data(), as_packs(values), scale);
  });
}
} // namespace bora::internal
