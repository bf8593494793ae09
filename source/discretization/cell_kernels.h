#pragma once

#include "discretization/space.h"
#include "numerics/tensor_product.h"

namespace bora::internal
{
/**
 * One direction's factors of the centred DG gradient on the reference square, and of its negative adjoint,
 * the divergence. The pressure has m nodes a direction and the velocity n. No metric enters here.
 */
struct LineOperators
{
  static const LineOperators &get(int m, int n);

  KernelMatrix ends;       ///< 2 × m: the pressure at both ends.
  KernelMatrix gradient;   ///< n × (m + 2): from the pressure and the neighbours' two end values.
  KernelMatrix prolong;    ///< n × m: interpolation.
  KernelMatrix restrict;   ///< m × n: projection.
  KernelMatrix divergence; ///< (m + 2) × n: the cell's own part, then the outward fluxes at both ends.
  KernelMatrix lift;       ///< m × 2: what the neighbours' outward fluxes add to the divergence.
  /// (m + 1) × (n + 2): from the flux and the neighbours' outward fluxes, to the modes of the conforming
  /// flux.
  Matrix conforming;
};

/// The sum-factorized kernels for a batch of cells. Traces are laid out as in FaceExchange. The arguments
/// are pointers to packs, or anything that is indexed like them.
template <int m_, int n_, typename Real = double>
struct CellKernels
{
  using Pack = PackOf<Real>;
  static constexpr int m = m_;
  static constexpr int n = n_;
  using VelocityValues = std::array<Pack, n * n>;

  const LineOperators &line = LineOperators::get(m, n);

  /// The index of a node that is number @p along in @p direction and number @p across in the other.
  template <int direction, int size>
  static constexpr int node(int along, int across)
  {
    return direction == 0 ? across * size + along : along * size + across;
  }

  template <typename In, typename Out>
  void traces(const In &pressure, const Out &own) const
  {
    traces_along<0>(pressure, own);
    traces_along<1>(pressure, own + 2 * m);
  }

  /// The derivatives along both reference directions, at the velocity nodes.
  template <typename In, typename Traces, typename Out>
  void gradient(const In &pressure, const Traces &neighbours, const Out &along_x, const Out &along_y) const
  {
    derivative<0>(pressure, neighbours, along_x);
    derivative<1>(pressure, neighbours + 2 * m, along_y);
  }

  /// Adds the cell's own part of the divergence to @p result, and sets its outward fluxes.
  template <typename Out>
  void add_divergence(const Pack *flux_x, const Pack *flux_y, const Out &result, const Out &outward) const
  {
    divergence_along<0>(flux_x, result, outward);
    divergence_along<1>(flux_y, result, outward + 2 * m);
  }

  /// Completes the divergence with the neighbours' outward fluxes.
  template <typename Traces, typename Out>
  void add_lift(const Traces &neighbours, const Out &result) const
  {
    const Real *lift = entries<Real>(line.lift);
    for (int l = 0; l < m; ++l)
#pragma GCC unroll 16
      for (int k = 0; k < m; ++k)
        result[l * m + k] = result[l * m + k] + lift[2 * k] * neighbours[l] +
                            lift[2 * k + 1] * neighbours[m + l] + lift[2 * l] * neighbours[2 * m + k] +
                            lift[2 * l + 1] * neighbours[3 * m + k];
  }

private:
  template <int direction, typename In, typename Out>
  void traces_along(const In &pressure, const Out &own) const
  {
    const Real *ends = entries<Real>(line.ends);
    for (int l = 0; l < m; ++l)
      multiply_line<2, m>(
          ends, [&](int k) { return pressure[node<direction, m>(k, l)]; },
          [&](int side, const Pack &value) { own[side * m + l] = value; });
  }

  template <int direction, typename In, typename Traces, typename Out>
  void derivative(const In &pressure, const Traces &neighbours, const Out &result) const
  {
    const Real *gradient = entries<Real>(line.gradient);
    const Real *prolong = entries<Real>(line.prolong);
    std::array<Pack, m * n> lines;
    for (int l = 0; l < m; ++l)
      multiply_line<n, m + 2>(
          gradient,
          [&](int k) { return k < m ? pressure[node<direction, m>(k, l)] : neighbours[(k - m) * m + l]; },
          [&](int i, const Pack &value) {
            (m == n ? result[node<direction, n>(i, l)] : lines[l * n + i]) = value;
          });
    for (int i = 0; m < n && i < n; ++i)
      multiply_line<n, m>(
          prolong, [&](int l) { return lines[l * n + i]; },
          [&](int j, const Pack &value) { result[node<direction, n>(i, j)] = value; });
  }

  template <int direction, typename Out>
  void divergence_along(const Pack *flux, const Out &result, const Out &outward) const
  {
    const Real *restrict = entries<Real>(line.restrict);
    const Real *divergence = entries<Real>(line.divergence);
    std::array<Pack, m * n> lines;
    for (int i = 0; m < n && i < n; ++i)
      multiply_line<m, n>(
          restrict, [&](int j) { return flux[node<direction, n>(i, j)]; },
          [&](int l, const Pack &value) { lines[l * n + i] = value; });
    for (int l = 0; l < m; ++l)
      multiply_line<m + 2, n>(
          divergence, [&](int i) { return m == n ? flux[node<direction, n>(i, l)] : lines[l * n + i]; },
          [&](int k, const Pack &value) {
            if (k < m)
              result[node<direction, m>(k, l)] += value;
            else
              outward[(k - m) * m + l] = value;
          });
  }
};

/// Calls `work(kernels)` with the CellKernels of a degree.
template <typename Real = double, typename Work>
void with_kernels(const Space &space, int degree, const Work &work)
{
  with_size<2, max_pressure_degree + 1>(degree + 1, [&](auto size) {
    constexpr int m = decltype(size)::value;
    if (space.velocity_excess() == 0)
      work(CellKernels<m, m, Real>());
    else if constexpr (std::is_same_v<Real, double>) // Only three dimensions have single precision.
      work(CellKernels<m, m + 1>());
  });
}

/// Calls `work(kernels, b)` for each batch b of the space, with the CellKernels of its degree.
template <typename Real = double, typename Work>
void for_each_batch(const Space &space, const Work &work)
{
  const std::vector<Space::Batch> &batches = space.batches(precision_of<Real>);
  for (std::size_t b = 0; b < batches.size();)
    with_kernels<Real>(space, batches[b].degree, [&](const auto &kernels) {
      for (; b < batches.size() && batches[b].degree == kernels.m - 1; ++b)
        work(kernels, b);
    });
}
} // namespace bora::internal
