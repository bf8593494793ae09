#include "columns/diffusion.h"

#include <bora/base/errors.h>

#include <cmath>

namespace bora::internal
{
namespace
{
constexpr double max_substeps = 1e4;
} // namespace

Diffusion::Diffusion(const Columns &columns) : columns(columns), cartesian(columns) {}

void Diffusion::diffuse_vertically(VolumeField &field, double amount) const
{
  // Backward Euler for the flux F = -∂q/∂z. No forward step would do: the levels hardly see a flux that
  // zigzags between them, so the fastest rate grows with the square of the number of layers.
  const int n_levels = columns.n_levels();
  FluxSystem system(columns.vertical(), 1);
  Array<Pack> stretch(n_levels), reach(n_levels), slopes(n_levels), flux(n_levels + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    if (c == 0 || columns.has_mountains()) {
      for (int k = 0; k < n_levels; ++k) {
        stretch[k] = columns.stretch(c, k);
        reach[k] = amount / stretch[k];
      }
      system.factorize(0, stretch.data(), reach.data());
    }
    system.solve(0, nullptr, field.column(c), flux.data(), nullptr, slopes.data());
    for (int k = 0; k < n_levels; ++k)
      field.column(c)[k] -= reach[k] * slopes[k];
  }
}

VolumeField Diffusion::change(const VolumeField &field, double amount) const
{
  // Up to 2 a step is stable, and up to 1 no mode changes its sign. The bound is about twice the truth.
  const double n_steps = std::ceil(amount * columns.levels().largest_eigenvalue() / 2);
  if (n_steps > max_substeps)
    throw NumericalError(
        text("diffusion needs ", n_steps, " sub-steps (see Atmosphere/Viscosity and Diffusivity)"));
  VolumeField diffused = field;
  for (int step = 0; step < n_steps; ++step) {
    const VolumeVector gradient = columns.levels().gradient(diffused);
    diffused.add(amount / n_steps, columns.levels().divergence(gradient[0], gradient[1]));
  }
  diffuse_vertically(diffused, amount);
  return std::move(diffused.add(-1, field));
}

VolumeVector Diffusion::change(const VolumeField &u, const VolumeField &v, double amount) const
{
  VolumeFields components = cartesian.components(u, v);
  for (VolumeField &component : components)
    component = change(component, amount);
  return cartesian.in_frames(std::move(components));
}
} // namespace bora::internal
