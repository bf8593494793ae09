#include "solvers/separable_blocks.h"

#include "discretization/cell_kernels.h"
#include "numerics/eigenvectors.h"

namespace bora::internal
{
namespace
{
/// A cell's own block of minus the second derivative along a line, and its eigenvectors.
struct LineBlock
{
  std::vector<double> eigenvalues;
  KernelMatrix to_eigenvectors;
  KernelMatrix from_eigenvectors;
};

LineBlock diagonalize(int m, int n)
{
  const LineOperators &line = LineOperators::get(m, n);
  const Matrix second = line.divergence * line.gradient;
  const auto root_weight = [m](int k) { return std::sqrt(gauss(m).weights[k]); };
  const Eigenvectors eigen({m, m, [&](int k, int j) {
                              double entry = -second(k, j);
                              for (int side = 0; side < 2; ++side)
                                entry -= line.lift(k, side) * second(m + side, m + side) * line.ends(side, j);
                              return entry * root_weight(k) / root_weight(j);
                            }});
  return {eigen.values, Matrix{m, m, [&](int e, int k) { return eigen.vectors(e, k) * root_weight(k); }},
          Matrix{m, m, [&](int k, int e) { return eigen.vectors(e, k) / root_weight(k); }}};
}

const LineBlock &line_block(int m, int excess)
{
  static const auto table = table_by_size(2, max_pressure_degree + 1, [](int size) {
    return std::array{diagonalize(size, size), diagonalize(size, size + 1)};
  });
  return table[m][excess];
}

/// Applies a matrix along both directions in place, and stores `finish(node, result)`.
template <int m, typename Real, typename Finish>
void transform(const Real *matrix, PackOf<Real> *values, const Finish &finish)
{
  using Pack = PackOf<Real>;
  for (int l = 0; l < m; ++l)
    multiply_line<m, m>(
        matrix, [&](int k) { return values[l * m + k]; },
        [&](int k, const Pack &sum) { values[l * m + k] = sum; });
  for (int k = 0; k < m; ++k)
    multiply_line<m, m>(
        matrix, [&](int l) { return values[l * m + k]; },
        [&](int l, const Pack &sum) { values[l * m + k] = finish(l * m + k, sum); });
}

/// The largest mass, K_xx and K_yy in each cell of a batch.
template <typename Real>
Triple<PackOf<Real>> largest_coefficients(const BasicHelmholtzOperator<Real> &helmholtz,
                                          const Space::Batch &batch)
{
  using Pack = PackOf<Real>;
  const int m = batch.degree + 1;
  const int n = m + helmholtz.space().velocity_excess();
  Triple<Pack> largest{0., 0., 0.};
  for (int node = 0; node < m * m; ++node)
    largest.x = max(largest.x, as_packs(&helmholtz.mass()[batch.start(Kind::pressure)])[node]);
  const Pack *tensor = as_packs(helmholtz.stiffness(batch));
  for (int node = 0; node < n * n; ++node, tensor += 4) {
    // A bound on the mixed terms, shared in proportion to the two others. It is half the strict one, which
    // only a mode along a cell's diagonal would need.
    const Pack growth = 1. + 0.25 * abs(tensor[1] + tensor[2]) / sqrt(tensor[0] * tensor[3]);
    largest.y = max(largest.y, growth * tensor[0]);
    largest.z = max(largest.z, growth * tensor[3]);
  }
  return largest;
}

/// A jump across a face is resisted by both cells, by each in proportion to K times its squared number of
/// velocity nodes. A block takes the neighbour for its own cell's mirror image, so K must be raised where the
/// neighbour is smaller or of higher degree. Collective.
template <typename Real>
void allow_for_neighbours(const Space &space, std::vector<Triple<PackOf<Real>>> &largest)
{
  const auto for_each_cell = [&](const auto &visit) {
    for (std::size_t b = 0; b < largest.size(); ++b)
      for (std::size_t lane = 0; lane < space.batches(precision_of<Real>)[b].cells.size(); ++lane) {
        const int cell = space.batches(precision_of<Real>)[b].cells[lane];
        const int n = space.size(Kind::velocity, cell);
        visit(cell, 0, n * n, as_numbers(&largest[b].y)[lane]);
        visit(cell, 1, n * n, as_numbers(&largest[b].z)[lane]);
      }
  };
  std::array<std::vector<double>, 2> resistances;
  resistances.fill(std::vector<double>(space.n_cells()));
  for_each_cell(
      [&](int cell, int direction, int n_nodes, double k) { resistances[direction][cell] = n_nodes * k; });
  for (std::vector<double> &own : resistances)
    own = space.with_halo(std::move(own));
  for_each_cell([&](int cell, int direction, int n_nodes, Real &k) {
    for (const int face : {2 * direction, 2 * direction + 1})
      for (const FaceSegment &segment : space.graph()[cell].faces[face]) {
        const double length_ratio =
            std::abs(segment.neighbour_end - segment.neighbour_begin) / (segment.end - segment.begin);
        const double other = length_ratio * resistances[segment.neighbour_face / 2][segment.neighbour];
        k = std::max(k, static_cast<Real>((resistances[direction][cell] + other) / (2 * n_nodes)));
      }
  });
}
} // namespace

template <typename Real>
SeparableBlocks<Real>::SeparableBlocks(const BasicHelmholtzOperator<Real> &helmholtz)
    : space(&helmholtz.space()), inverse_eigenvalues(helmholtz.mass().size())
{
  std::vector<Triple<Pack>> largest;
  for (const Space::Batch &batch : space->batches(precision_of<Real>))
    largest.push_back(largest_coefficients(helmholtz, batch));
  allow_for_neighbours(*space, largest);

  for (std::size_t b = 0; b < largest.size(); ++b) {
    const Space::Batch &batch = space->batches(precision_of<Real>)[b];
    Pack *inverse = as_packs(&inverse_eigenvalues[batch.start(Kind::pressure)]);
    const std::vector<double> &eigenvalues =
        line_block(batch.degree + 1, space->velocity_excess()).eigenvalues;
    for (const double along_y : eigenvalues)
      for (const double along_x : eigenvalues)
        *inverse++ = 1. / (largest[b].x + along_x * largest[b].y + along_y * largest[b].z);
  }
}

template <typename Real>
void SeparableBlocks<Real>::apply(const Space::Batch &batch, Real *values) const
{
  with_size<2, max_pressure_degree + 1>(batch.degree + 1, [&](auto size) {
    constexpr int m = decltype(size)::value;
    const LineBlock &block = line_block(m, space->velocity_excess());
    const Pack *inverse = as_packs(&inverse_eigenvalues[batch.start(Kind::pressure)]);
    transform<m>(entries<Real>(block.to_eigenvectors), as_packs(values),
                 [&](int node, const Pack &sum) { return inverse[node] * sum; });
    transform<m>(entries<Real>(block.from_eigenvectors), as_packs(values),
                 [](int, const Pack &sum) { return sum; });
  });
}

template class SeparableBlocks<double>;
template class SeparableBlocks<float>;
} // namespace bora::internal
