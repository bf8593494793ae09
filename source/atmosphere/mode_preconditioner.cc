#include "atmosphere/mode_preconditioner.h"

#include "numerics/eigenvectors.h"
#include "numerics/prefetch.h"

#include <algorithm>
#include <utility>

namespace bora::internal
{
namespace
{
/// A mode is left alone if the bound of ∇²/λ is below this. At 3 the iterations rise by half.
constexpr double negligible_stiffness = 0.5;

/// In a box with flat ground the reference atmosphere's modes are nearly the air's own. With more modes and
/// longer polynomials, one iteration then reaches this tolerance, and costs less than two of the usual kind.
constexpr double within_one_iteration = 2e-2;
constexpr double thorough_stiffness = 0.12;
constexpr double thorough_effort = 1.7;

/// More would cost more in the set-up and in each iteration than they save.
constexpr int most_modes = 256;

/// Calls `work(first, count)` for groups that cover @p size items, with the count as a compile-time constant.
/// The sums of a group do not wait for each other.
template <typename Work>
void in_groups(int size, const Work &work)
{
  constexpr int largest = 8;
  for (int first = 0; first < size; first += largest)
    with_size<1, largest>(std::min(largest, size - first), [&](auto count) { work(first, count); });
}
} // namespace

template <typename Real>
ModePreconditioner<Real>::ModePreconditioner(const Background &background, double tolerance)
    : background(background), columns(background.columns),
      aims_at_one_iteration(tolerance >= within_one_iteration && !columns.space().domain().is_curved() &&
                            !columns.has_mountains()),
      vertical(columns.vertical(), columns.n_packs()), inverses(columns.operators())
{
}

template <typename Real>
void ModePreconditioner<Real>::reinit()
{
  vertical = {columns.vertical(), columns.n_packs()};
  inverses.reinit();
  modes_weight = 0;
}

template <typename Real>
void ModePreconditioner<Real>::prepare(double weight, const VolumeField &a, const VolumeField &c)
{
  // V π = r means π = r - c F', so F solves a banded system.
  compression = c;
  for (std::size_t pack = 0; pack < columns.n_packs(); ++pack)
    vertical.factorize(pack, a.column(pack), c.column(pack));
  if (std::exchange(modes_weight, weight) != weight)
    find_modes(weight);
}

template <typename Real>
void ModePreconditioner<Real>::find_modes(double tau)
{
  const VerticalGrid &grid = columns.vertical();
  const ReferenceAtmosphere &profile = background.profile;
  const int n = grid.n_levels();
  Array<PackOf<double>> a(n), b(n);
  std::vector<double> c(n), h(n);
  for (int k = 0; k < n; ++k) {
    const double z = grid.zeta[k];
    const double m = to_power_cv_over_r(profile.exner(z));
    const double push = tau * air::cp * profile.theta(z);
    const double held = 1 + tau * background.parameters.top_damping(z);
    a[k] = (held + tau * background.absorption[k] +
            tau * tau * profile.buoyancy_frequency_squared_at(z) / held) /
           (push * m);
    b[k] = c[k] = tau * r_over_cv * profile.exner(z) / m;
    h[k] = c[k] * m * push / held;
  }
  FluxSystem<double> column(grid, 1);
  column.factorize(0, a.data(), b.data());

  // V/h is symmetric once its rows are multiplied, and its columns divided, by these.
  std::vector<double> scales(n);
  for (int k = 0; k < n; ++k)
    scales[k] = std::sqrt(grid.weights[k] * h[k] / c[k]);
  Array<PackOf<double>> values(n), flux(n + 1);
  const auto invert = [&](std::vector<double> &x) {
    for (int k = 0; k < n; ++k)
      values[k] = x[k] *= h[k] / scales[k];
    column.solve(0, nullptr, values.data(), flux.data(), nullptr, values.data());
    for (int k = 0; k < n; ++k)
      x[k] = scales[k] * (x[k] - c[k] * as_numbers(&values[k])[0]);
  };

  const double typical_scale = scales.front(); // Keeps the amplitudes within the range of a float.
  const double least_stiffness = aims_at_one_iteration ? thorough_stiffness : negligible_stiffness;
  modes.clear();
  std::vector<double> eigenvalues;
  const Array<Pack> unset(columns.n_packs());
  for (const auto &[inverse, vector] :
       greatest_eigenpairs(n, invert, least_stiffness / columns.levels().largest_eigenvalue(), most_modes)) {
    Mode &mode = modes.emplace_back(Mode{1 / inverse, {}, {}, unset, unset});
    eigenvalues.push_back(mode.eigenvalue);
    for (int k = 0; k < n; ++k) {
      mode.shape.push_back(static_cast<Real>(vector[k] / scales[k] * typical_scale));
      mode.weights.push_back(static_cast<Real>(vector[k] * scales[k] / typical_scale));
    }
  }
  inverses.set_shifts(eigenvalues, aims_at_one_iteration ? thorough_effort : 1);
}

template <typename Real>
void ModePreconditioner<Real>::apply(const Pack *residual, Pack *correction)
{
  const int n = columns.n_levels();
  Array<Pack> flux(n + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack *column = correction + c * n;
    const Pack *given = residual + c * n;
    const Pack *factor = compression.column(c);
    prefetch_ahead(n, given, factor, column);
    vertical.solve(c, nullptr, given, flux.data(), nullptr, column);
    for (int k = 0; k < n; ++k)
      column[k] = given[k] - factor[k] * column[k];
    find_amplitudes(c, column);
  }

  std::vector<const Real *> amplitudes;
  std::vector<Real *> solved;
  for (Mode &mode : modes) {
    amplitudes.push_back(as_numbers(mode.amplitudes.data()));
    solved.push_back(as_numbers(mode.solved.data()));
  }
  inverses.apply(amplitudes, solved);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    prefetch_ahead(n, correction + c * n);
    correct_modes(c, correction + c * n);
  }
}

template <typename Real>
void ModePreconditioner<Real>::find_amplitudes(std::size_t c, const Pack *column)
{
  in_groups(static_cast<int>(modes.size()), [&, n = columns.n_levels()](int first, auto size) {
    constexpr int count = decltype(size)::value;
    std::array<Pack, count> sums;
    std::array<const Real *, count> weights;
#pragma GCC unroll 8
    for (int e = 0; e < count; ++e) {
      sums[e] = 0;
      weights[e] = modes[first + e].weights.data();
    }
    for (int k = 0; k < n; ++k) {
#pragma GCC unroll 8
      for (int e = 0; e < count; ++e)
        sums[e] += weights[e][k] * column[k];
    }
#pragma GCC unroll 8
    for (int e = 0; e < count; ++e)
      modes[first + e].amplitudes[c] = sums[e];
  });
}

template <typename Real>
void ModePreconditioner<Real>::correct_modes(std::size_t c, Pack *column) const
{
  in_groups(static_cast<int>(modes.size()), [&, n = columns.n_levels()](int first, auto size) {
    constexpr int count = decltype(size)::value;
    std::array<Pack, count> changes;
    std::array<const Real *, count> shapes;
#pragma GCC unroll 8
    for (int e = 0; e < count; ++e) {
      const Mode &mode = modes[first + e];
      changes[e] = mode.eigenvalue * mode.solved[c] - mode.amplitudes[c];
      shapes[e] = mode.shape.data();
    }
    for (int k = 0; k < n; ++k) {
      Pack value = column[k];
#pragma GCC unroll 8
      for (int e = 0; e < count; ++e)
        value += shapes[e][k] * changes[e];
      column[k] = value;
    }
  });
}

template class ModePreconditioner<double>;
template class ModePreconditioner<float>;
} // namespace bora::internal
