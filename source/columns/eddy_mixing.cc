#include "columns/eddy_mixing.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr int most_stages = 4;

/// The greatest KΔt times the Laplacian's eigenvalue for so many stages. They are stable up to s (s + 1). Up
/// to 3/4 of that they halve the finest waves, which keeps them stable beside the dynamics' oscillations too.
constexpr double reach_of(int n_stages)
{
  return 0.75 * n_stages * (n_stages + 1);
}
} // namespace

template <typename Real>
void EddyMixing<Real>::Tridiagonal::factorize(std::size_t c, const Pack *masses, const Pack *conductances)
{
  Pack from_below(0.);
  for (int k = 0, n = passed.n_levels(); k < n; ++k) {
    const Pack above = k + 1 < n ? conductances[k] : Pack(0.);
    const Pack inverse = inverse_pivots.column(c)[k] = 1. / (masses[k] + from_below + above);
    passed.column(c)[k] = above * inverse;
    from_below = passed.column(c)[k] * (masses[k] + from_below);
  }
}

template <typename Real>
void EddyMixing<Real>::Tridiagonal::solve(std::size_t c, Pack *values) const
{
  const int n = passed.n_levels();
  const Pack *shares = passed.column(c);
  for (int k = 1; k < n; ++k)
    values[k] += shares[k - 1] * values[k - 1];
  Pack above(0.);
  for (int k = n - 1; k >= 0; --k)
    above = values[k] = inverse_pivots.column(c)[k] * values[k] + shares[k] * above;
}

template <typename Real>
EddyMixing<Real>::EddyMixing(const Columns &columns, const VolumeField &density,
                             const EddyCoefficients<Real> &coefficients, double factor, double step)
    : columns(columns), gradient(columns), masses(columns.make_field()), conductivity(columns.make_field()),
      over_slopes{columns.make_field(), columns.make_field()}, vertical{columns.make_field(),
                                                                        columns.make_field()}
{
  const int n = columns.n_levels();
  Array<Pack> sloping(n), upward(n), conductances(n);
  Pack stiffest(0.);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    const Pack eigenvalue = columns.levels().largest_eigenvalue(c);
    const Pack slope_u = columns.slope_at(c, 0);
    const Pack slope_v = columns.slope_at(c, 1);
    for (int k = 0; k < n; ++k) {
      const std::size_t i = c * n + k;
      const Pack stiffness =
          min(factor * step * coefficients.horizontal[i] * eigenvalue, Pack(reach_of(most_stages)));
      stiffest = max(stiffest, stiffness);
      masses[i] = density[i] * columns.vertical().weights[k] * columns.stretch(c, k);
      conductivity[i] = masses[i] * stiffness / eigenvalue;
      // Twice the term in the squared slope outweighs the mixed derivatives as well.
      sloping[k] =
          2 * columns.decay(k) * columns.decay(k) * (slope_u * slope_u + slope_v * slope_v) * conductivity[i];
      upward[k] = masses[i] * (factor * step) * coefficients.vertical[i];
    }
    for (const auto &[system, amounts] : {std::pair(&over_slopes, &sloping), std::pair(&vertical, &upward)}) {
      for (int k = 0; k + 1 < n; ++k) {
        const Pack inverse = gradient.inverse_gap(c, k);
        conductances[k] = gradient.in_gap(k, amounts->data()) * inverse * inverse;
      }
      system->factorize(c, masses.column(c), conductances.data());
    }
  }
  const double needed = columns.space().communicator().max(largest_lane(stiffest));
  while (n_stages < most_stages && reach_of(n_stages) < needed)
    ++n_stages;
}

template <typename Real>
auto EddyMixing<Real>::forward_change(const VolumeField &field) const -> VolumeField
{
  // The flux is K (∇q - s ∂q/∂z). Its divergence is the negative transpose of that gradient, so variance
  // falls.
  const int n = columns.n_levels();
  const bool slopes = columns.has_mountains();
  VolumeField through_levels = slopes ? columns.make_field() : VolumeField();
  Array<Pack> work(n, Pack(0.));
  VolumeField change = columns.make_field();
  const auto respond = [&](std::size_t c, Pack *u, Pack *v) {
    std::fill_n(change.column(c), n, Pack(0.));
    if (slopes)
      gradient.differentiate(c, field.column(c), work.data());
    const Pack slope_u = columns.slope_at(c, 0);
    const Pack slope_v = columns.slope_at(c, 1);
    for (int k = 0; k < n; ++k) {
      u[k] = conductivity.column(c)[k] * (u[k] - columns.decay(k) * slope_u * work[k]);
      v[k] = conductivity.column(c)[k] * (v[k] - columns.decay(k) * slope_v * work[k]);
      if (slopes)
        through_levels.column(c)[k] = columns.along_level(c, k, u[k], v[k]);
    }
  };
  columns.levels().add_divergence_of_response(field.column(0), respond, nullptr, change.column(0));
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack *column = change.column(c);
    for (int k = 0; slopes && k + 1 < n; ++k) {
      const Pack flux = gradient.in_gap(k, through_levels.column(c)) * gradient.inverse_gap(c, k);
      column[k] -= flux;
      column[k + 1] += flux;
    }
    over_slopes.solve(c, column);
  }
  return change;
}

template <typename Real>
auto EddyMixing<Real>::change(const VolumeField &field) const -> VolumeField
{
  VolumeField mixed = field;
  VolumeField before = field;
  const Pack share = 2. / std::max(n_stages * (n_stages + 1), 1);
  for (int stage = 1; stage <= n_stages; ++stage) {
    // Legendre's recurrence.
    const VolumeField forward = forward_change(mixed);
    const Pack weight = 2 - 1. / stage;
    for (std::size_t i = 0; i < mixed.size(); ++i)
      before[i] += weight * (mixed[i] + share * forward[i] - before[i]);
    std::swap(mixed, before);
  }

  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack *column = mixed.column(c);
    for (int k = 0; k < columns.n_levels(); ++k)
      column[k] *= masses.column(c)[k];
    vertical.solve(c, column);
    for (int k = 0; k < columns.n_levels(); ++k)
      column[k] -= field.column(c)[k];
  }
  return mixed;
}

template class EddyMixing<double>;
template class EddyMixing<float>;
} // namespace bora::internal
