#include "atmosphere/mode_preconditioner.h"

#include "numerics/eigenvectors.h"

#include <algorithm>
#include <utility>

namespace bora::internal
{
namespace
{
/// A mode is left alone if the bound of ∇²/λ is below this. At 3 the iterations rise by half.
constexpr double negligible_stiffness = 0.5;
} // namespace

ModePreconditioner::ModePreconditioner(const Background &background)
    : background(background), columns(background.columns), vertical(columns.vertical(), columns.n_packs())
{
}

void ModePreconditioner::prepare(double weight, const VolumeField &a, const VolumeField &c)
{
  // V π = r means π = r - c F', so F solves a banded system.
  compression = c;
  for (std::size_t pack = 0; pack < columns.n_packs(); ++pack)
    vertical.factorize(pack, a.column(pack), c.column(pack));
  if (std::exchange(modes_weight, weight) != weight)
    find_modes(weight);
}

void ModePreconditioner::find_modes(double tau)
{
  const VerticalGrid &grid = columns.vertical();
  const ReferenceAtmosphere &profile = background.profile;
  const int n = grid.n_levels();
  Array<Pack> a(n);
  std::vector<double> c(n);
  std::vector<double> h(n);
  for (int k = 0; k < n; ++k) {
    const double z = grid.zeta[k];
    const double m = to_power_cv_over_r(profile.exner(z));
    const double push = tau * air::cp * profile.theta(z);
    const double held = 1 + tau * background.parameters.top_damping(z);
    a[k] = (held + tau * tau * profile.buoyancy_frequency_squared_at(z) / held) / (push * m);
    c[k] = tau * r_over_cv * profile.exner(z) / m;
    h[k] = c[k] * m * push / held;
  }
  FluxSystem column(grid, 1);
  column.factorize(0, a.data(), nullptr);

  // V/h is symmetric once its rows are multiplied, and its columns divided, by these.
  std::vector<double> scales(n);
  for (int k = 0; k < n; ++k)
    scales[k] = std::sqrt(grid.weights[k] * h[k] / c[k]);
  Matrix symmetric(n, n);
  Array<Pack> flux(n + 1);
  for (int j = 0; j < n; ++j) {
    Array<Pack> values(n, Pack(0.));
    values[j] = 1;
    column.solve(0, nullptr, values.data(), flux.data(), nullptr, values.data());
    for (int k = 0; k < n; ++k)
      symmetric(k, j) = ((k == j ? 1 : 0) + c[k] * as_numbers(&values[k])[0]) / h[k] * scales[k] / scales[j];
  }

  const Eigenvectors eigen(symmetric);
  modes.clear();
  for (int e = 0; e < n && columns.levels().largest_eigenvalue() > negligible_stiffness * eigen.values[e];
       ++e) {
    Mode &mode = modes.emplace_back(Mode{
        eigen.values[e], {}, {}, std::make_unique<ShiftedLaplacian>(columns.operators(), eigen.values[e])});
    for (int k = 0; k < n; ++k) {
      mode.shape.push_back(eigen.vectors(e, k) / scales[k]);
      mode.weights.push_back(eigen.vectors(e, k) * scales[k]);
    }
  }
  amplitudes.assign(modes.size() + 1, Array<Pack>(columns.n_packs()));
}

void ModePreconditioner::apply(const Pack *residual, Pack *correction)
{
  const int n = columns.n_levels();
  Array<Pack> flux(n + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack *column = correction + c * n;
    vertical.solve(c, nullptr, residual + c * n, flux.data(), nullptr, column);
    for (int k = 0; k < n; ++k)
      column[k] = residual[c * n + k] - compression.column(c)[k] * column[k];
    for (std::size_t e = 0; e < modes.size(); ++e) {
      Pack sum(0.);
      for (int k = 0; k < n; ++k)
        sum += modes[e].weights[k] * column[k];
      amplitudes[e][c] = sum;
    }
  }

  // Each amplitude becomes what its mode must change by.
  Array<Pack> &solved = amplitudes.back();
  for (std::size_t e = 0; e < modes.size(); ++e) {
    modes[e].inverse->apply(as_numbers(amplitudes[e].data()), as_numbers(solved.data()));
    for (std::size_t c = 0; c < solved.size(); ++c)
      amplitudes[e][c] = modes[e].eigenvalue * solved[c] - amplitudes[e][c];
  }

  for (std::size_t c = 0; c < columns.n_packs(); ++c)
    for (std::size_t e = 0; e < modes.size(); ++e) {
      const Pack change = amplitudes[e][c];
      const double *shape = modes[e].shape.data();
      for (Pack *value = correction + c * n, *end = value + n; value < end; ++value)
        *value += *shape++ * change;
    }
}
} // namespace bora::internal
