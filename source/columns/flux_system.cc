#include "columns/flux_system.h"

#include "numerics/legendre.h"
#include "numerics/prefetch.h"
#include "numerics/tensor_product.h"

namespace bora::internal
{
namespace
{
template <typename Kernel>
void with_layer_size(const VerticalGrid &grid, const Kernel &kernel)
{
  with_size<2, max_vertical_degree + 1>(grid.layer_size, kernel);
}
} // namespace

template <typename Real>
FluxSystem<Real>::FluxSystem(const VerticalGrid &grid, std::size_t n_columns)
    : grid(&grid), tests(Matrix(2 * (grid.layer_size + 1), grid.layer_size,
                                [&, n = grid.layer_size](int i, int k) {
                                  return gauss(n).weights[k] *
                                         (i <= n ? grid.flux_values(k, i) : grid.flux_slopes(k, i - n - 1));
                                })),
      factors(n_columns * grid.n_layers() * factors_per_layer(grid.layer_size))
{
}

template <typename Real>
void FluxSystem<Real>::factorize(std::size_t c, const Pack *a, const Pack *b)
{
  with_layer_size(*grid, [&](auto size) {
    constexpr int n = decltype(size)::value;
    Pack *factor = &factors[c * grid->n_layers() * factors_per_layer(n)];
    Pack shared(0.); // What the layers below leave on the diagonal of the common flux level.
    for (int layer = 0; layer < grid->n_layers(); ++layer) {
      prefetch(factor + 2 * grid->n_layers() * factors_per_layer(n), factors_per_layer(n));
      std::array<std::array<Pack, n + 1>, n + 1> matrix;
      for (auto &row : matrix)
        row.fill(0.);
      matrix[0][0] = shared;
      const auto add = [&](const Pack *coefficient, Real scale, const Real *test, const Real *trial) {
#pragma GCC unroll 8
        for (int i = 0; i <= n; ++i)
#pragma GCC unroll 8
          for (int k = 0; k < n; ++k) {
            const Pack tested = (scale * test[i * n + k]) * coefficient[layer * n + k];
#pragma GCC unroll 8
            for (int j = 0; j <= i; ++j)
              matrix[i][j] += trial[k * (n + 1) + j] * tested;
          }
      };
      if (a != nullptr)
        add(a, grid->half_thickness(layer), entries<Real>(tests), entries<Real>(grid->flux_values));
      if (b != nullptr)
        add(b, 1 / grid->half_thickness(layer), entries<Real>(tests) + (n + 1) * n,
            entries<Real>(grid->flux_slopes));

#pragma GCC unroll 8
      for (int j = 0; j < n; ++j) {
        const Pack inverse = *factor++ =
            layer == 0 && j == 0 ? Pack(0.) : 1. / matrix[j][j]; // No flux at the ground.
#pragma GCC unroll 8
        for (int i = j + 1; i <= n; ++i) {
          const Pack ratio = *factor++ = inverse * matrix[i][j];
#pragma GCC unroll 8
          for (int k = j + 1; k <= i; ++k)
            matrix[i][k] -= ratio * matrix[k][j];
        }
      }
      shared = matrix[n][n];
    }
  });
}

template <typename Real>
void FluxSystem<Real>::solve(std::size_t c, const Pack *x, const Pack *y, Pack *flux, Pack *values,
                             Pack *slopes) const
{
  with_layer_size(*grid, [&](auto size) {
    constexpr int n = decltype(size)::value;
    const int n_layers = grid->n_layers();
    const Pack *factor = &factors[c * n_layers * factors_per_layer(n)];
    std::array<Pack, n + 1> local;
    local[n] = 0;
    for (int layer = 0; layer < n_layers; ++layer) {
      prefetch(factor + 2 * n_layers * factors_per_layer(n), factors_per_layer(n));
      const Pack shared = local[n];
      local.fill(0.);
      if (x != nullptr)
        multiply_line<n + 1, n>(
            entries<Real>(tests),
            [&, half = Pack(grid->half_thickness(layer))](int k) { return half * x[layer * n + k]; },
            [&](int i, const Pack &sum) { local[i] = sum; });
      if (y != nullptr)
        multiply_line<n + 1, n>(
            entries<Real>(tests) + (n + 1) * n, [&](int k) { return y[layer * n + k]; },
            [&](int i, const Pack &sum) { local[i] += sum; });
      local[0] += shared;
#pragma GCC unroll 8
      for (int j = 0; j < n; ++j) {
        flux[layer * n + j] = *factor++ * local[j];
#pragma GCC unroll 8
        for (int i = j + 1; i <= n; ++i)
          local[i] -= *factor++ * local[j];
      }
    }

    flux[n_layers * n] = local[0] = 0; // No flux at the lid.
    for (int layer = n_layers - 1; layer >= 0; --layer) {
      local[n] = local[0];
#pragma GCC unroll 8
      for (int j = n - 1; j >= 0; --j) {
        local[j] = flux[layer * n + j];
#pragma GCC unroll 8
        for (int i = n; i > j; --i)
          local[j] -= *--factor * local[i];
        --factor;
        flux[layer * n + j] = local[j];
      }
      const auto load = [&](int i) { return local[i]; };
      if (values != nullptr)
        multiply_line<n, n + 1>(entries<Real>(grid->flux_values), load,
                                [&](int k, const Pack &sum) { values[layer * n + k] = sum; });
      if (slopes != nullptr)
        multiply_line<n, n + 1>(entries<Real>(grid->flux_slopes), load,
                                [&, scale = Pack(1 / grid->half_thickness(layer))](int k, const Pack &sum) {
                                  slopes[layer * n + k] = scale * sum;
                                });
    }
  });
}

template class FluxSystem<double>;
template class FluxSystem<float>;
} // namespace bora::internal
