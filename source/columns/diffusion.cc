#include "columns/diffusion.h"

#include <bora/base/errors.h>

#include <cmath>

namespace bora::internal
{
namespace
{
constexpr double max_substeps = 1e4;
} // namespace

template <typename Real>
Diffusion<Real>::Diffusion(const Columns &columns) : columns(columns), cartesian(columns)
{
}

template <typename Real>
void Diffusion<Real>::add_change(const VolumeField &field, const VolumeField *undisturbed, double amount,
                                 VolumeField &sum) const
{
  // Up to 2 a step is stable, and up to 1 no mode changes its sign. The bound is about twice the truth.
  const double n_steps = std::ceil(amount * columns.levels().largest_eigenvalue() / 2);
  if (n_steps > max_substeps)
    throw NumericalError(
        text("diffusion needs ", n_steps, " sub-steps (see Atmosphere/Viscosity and Diffusivity)"));

  const int n_levels = columns.n_levels();
  VolumeField departure;
  if (undisturbed != nullptr)
    departure = tabulate_like(field, [&](std::size_t i) { return field[i] - (*undisturbed)[i]; });
  const VolumeField &start = undisturbed != nullptr ? departure : field;
  VolumeField diffused;
  for (int step = 0; step < n_steps; ++step) {
    const VolumeField &before = step == 0 ? start : diffused;
    VolumeField after = columns.make_field();
    const auto respond = [&, factor = Pack(amount / n_steps)](std::size_t c, Pack *u, Pack *v) {
      std::copy_n(before.column(c), n_levels, after.column(c));
      for (int k = 0; k < n_levels; ++k) {
        u[k] *= factor;
        v[k] *= factor;
      }
    };
    columns.levels().add_divergence_of_response(before.column(0), respond, nullptr, after.column(0));
    diffused = std::move(after);
  }

  // Backward Euler for the flux F = -∂q/∂z. No forward step would do: the levels hardly see a flux that
  // zigzags between them, so the fastest rate grows with the square of the number of layers.
  FluxSystem<Real> system(columns.vertical(), 1);
  Array<Pack> stretch(n_levels), reach(n_levels), slopes(n_levels), flux(n_levels + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    if (c == 0 || columns.has_mountains()) {
      for (int k = 0; k < n_levels; ++k) {
        stretch[k] = columns.stretch(c, k);
        reach[k] = amount / stretch[k];
      }
      system.factorize(0, stretch.data(), reach.data());
    }
    const Pack *column = diffused.column(c);
    system.solve(0, nullptr, column, flux.data(), nullptr, slopes.data());
    for (int k = 0; k < n_levels; ++k)
      sum.column(c)[k] += column[k] - start.column(c)[k] - reach[k] * slopes[k];
  }
}

template <typename Real>
void Diffusion<Real>::add_vector_change(const VolumeField *vector, const VolumeField *undisturbed,
                                        double amount, VolumeField *sum) const
{
  if (!columns.space().domain().is_curved()) {
    for (int d = 0; d < 2; ++d)
      add_change(vector[d], undisturbed + d, amount, sum[d]);
    return;
  }
  const auto departure = [&](int d) { return VolumeField(vector[d]).add(-1, undisturbed[d]); };
  VolumeFields changes;
  for (const VolumeField &component : cartesian.components(departure(0), departure(1)))
    add_change(component, nullptr, amount, changes.emplace_back(columns.make_field()).fill(0));
  const VolumeVector change = cartesian.in_frames(std::move(changes));
  for (int d = 0; d < 2; ++d)
    sum[d].add(1, change[d]);
}

template class Diffusion<double>;
template class Diffusion<float>;
} // namespace bora::internal
