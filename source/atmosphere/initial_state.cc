#include "atmosphere/initial_state.h"

namespace bora::internal
{
namespace
{
/// Replaces π' by the one that the vertical equation of motion holds at rest, ∂π'/∂z = g θ'/(cp θ θ*) in its
/// weak form. Each column keeps its mass-weighted mean of π'.
void balance_pressure(const Background &background, VolumeFields &variables)
{
  const Columns &columns = background.columns;
  const int n_levels = columns.n_levels();
  const AirVariables q(variables);
  FluxSystem integral(columns.vertical(), 1);
  integral.factorize(0, nullptr, Array<Pack>(n_levels, Pack(1.)).data());
  Array<Pack> values(n_levels);
  Array<Pack> flux(n_levels + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    const std::size_t first = c * n_levels;
    for (int k = 0; k < n_levels; ++k)
      values[k] = -background.planet.gravity / air::cp * columns.stretch(c, k) * q.theta[first + k] /
                  ((background.theta[first + k] + q.theta[first + k]) * background.theta[first + k]);
    integral.solve(0, values.data(), nullptr, flux.data(), nullptr, values.data());
    Pack shift(0.);
    Pack total(0.);
    for (int k = 0; k < n_levels; ++k) {
      const Pack weight =
          columns.vertical().weights[k] * columns.stretch(c, k) * background.mass_weight[first + k];
      shift += weight * (q.exner[first + k] - values[k]);
      total += weight;
    }
    for (int k = 0; k < n_levels; ++k)
      q.exner[first + k] = values[k] + shift / total;
  }
}

/// Sets w = u·∇z + F/m in pack @p c, from the @p values of F at the levels.
void set_vertical_wind(const Background &background, std::size_t c, const Pack *values,
                       VolumeFields &variables)
{
  const Columns &columns = background.columns;
  const AirVariables q(variables);
  for (int k = 0; k < columns.n_levels(); ++k) {
    const std::size_t i = c * columns.n_levels() + k;
    q.w[i] = values[k] / background.mass_weight[i] + columns.along_level(c, k, q.u[i], q.v[i]);
  }
}
} // namespace

VolumeFields initial_state(const Background &background)
{
  const AtmosphereProblem &problem = background.problem;
  VolumeFields q =
      background.sample([&](const Location &location, double z) { return problem.state(location, z, 0); });
  if (problem.starts_hydrostatic()) {
    balance_pressure(background, q);
    const Array<Pack> no_flux(background.columns.n_levels(), Pack(0.));
    for (std::size_t c = 0; c < background.columns.n_packs(); ++c)
      set_vertical_wind(background, c, no_flux.data(), q);
  } else if (!problem.prescribes_wind())
    constrain_wind(background, q);
  return q;
}

void constrain_wind(const Background &background, VolumeFields &q)
{
  const Columns &columns = background.columns;
  Array<Pack> values(columns.n_levels());
  Array<Pack> flux(columns.n_levels() + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    background.flux_through_levels(q, c, values.data());
    columns.fit_flux(values.data(), flux.data(), values.data(), nullptr);
    set_vertical_wind(background, c, values.data(), q);
  }
}
} // namespace bora::internal
