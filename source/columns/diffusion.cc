#include "columns/diffusion.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"

#include <cmath>

namespace bora::internal
{
namespace
{
constexpr double max_substeps = 1e4;

void sample_axes(const Chart &chart, const Reference<double> &at, double *values)
{
  for (const Vector3 &axis : chart.frame(at))
    for (const double component : {axis.x, axis.y, axis.z})
      *values++ = component;
}
} // namespace

Diffusion::Diffusion(const Columns &columns)
    : columns(columns), axes(columns.space(), Kind::pressure, 6, Coefficients::at_nodes(6, sample_axes))
{
  // On [-1, 1] the slope of a flux of degree n is at most (n + 1)²/2 times the flux.
  const VerticalGrid &grid = columns.vertical();
  const double summit = std::max(columns.space().communicator().max(own_maximum(columns.ground())), 0.);
  const double thinnest = std::min(grid.half_thickness(0), grid.half_thickness(grid.n_layers() - 1)) * grid.stretch(0., summit);
  largest_eigenvalue = columns.levels().largest_eigenvalue() + std::pow(std::pow(grid.layer_size + 1, 2) / (2 * thinnest), 2);
}

VolumeField Diffusion::laplacian(const VolumeField &field) const
{
  const VolumeVector gradient = columns.levels().gradient(field);
  VolumeField result = columns.levels().divergence(gradient[0], gradient[1]);
  Array<Pack> curvature(columns.n_levels());
  Array<Pack> flux(columns.n_levels() + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    columns.downward_gradient(field.column(c), flux.data(), curvature.data());
    for (int k = 0; k < columns.n_levels(); ++k)
      result.column(c)[k] -= curvature[k] / (columns.stretch(c, k) * columns.stretch(c, k));
  }
  return result;
}

VolumeField Diffusion::change(const VolumeField &field, double amount) const
{
  // Up to 2 a step is stable, and up to 1 no mode changes its sign. The bound is about twice the truth.
  const double n_steps = std::ceil(amount * largest_eigenvalue / 2);
  if (n_steps > max_substeps)
    throw NumericalError(text("diffusion needs ", n_steps, " sub-steps (see Atmosphere/Viscosity and Diffusivity)"));
  VolumeField diffused = field;
  for (int step = 0; step < n_steps; ++step)
    diffused.add(amount / n_steps, laplacian(diffused));
  return std::move(diffused.add(-1, field));
}

VolumeVector Diffusion::change(const VolumeField &u, const VolumeField &v, double amount) const
{
  if (!columns.space().domain().is_curved())
    return {change(u, amount), change(v, amount)};
  VolumeVector result{columns.make_field(u.role()).fill(0), columns.make_field(v.role()).fill(0)};
  for (int d = 0; d < 3; ++d) {
    const VolumeField gain = change(columns.tabulate([&](std::size_t c, int, std::size_t i) {
      return pack_of(axes[d], c) * u[i] + pack_of(axes[3 + d], c) * v[i];
    }), amount);
    columns.for_each_point([&](std::size_t c, int, std::size_t i) {
      result[0][i] += pack_of(axes[d], c) * gain[i];
      result[1][i] += pack_of(axes[3 + d], c) * gain[i];
    });
  }
  return result;
}
} // namespace bora::internal
