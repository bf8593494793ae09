#include "atmosphere/initial_state.h"

#include "driving/driven_problem.h"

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
  FluxSystem<double> integral(columns.vertical(), 1);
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

/// Gives the wind the flux through the levels with which all levels of a column gain or lose mass alike. Air
/// that blows toward a mountain then rises over it from the start, and sends out no sound.
void follow_continuity(const Background &background, VolumeFields &variables)
{
  const Columns &columns = background.columns;
  const int n_levels = columns.n_levels();
  const VolumeField outflow =
      background.divergence_along_levels(variables, Background::AtOpenSides::own_flux);
  FluxSystem<double> system(columns.vertical(), 1);
  Array<Pack> lightness(n_levels), values(n_levels), flux(n_levels + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    for (int k = 0; k < n_levels; ++k) {
      lightness[k] = 1. / (background.mass_weight.column(c)[k] * columns.stretch(c, k));
      values[k] = -lightness[k] * outflow.column(c)[k];
    }
    system.factorize(0, nullptr, lightness.data());
    system.solve(0, nullptr, values.data(), flux.data(), values.data(), nullptr);
    background.vertical_wind(variables, c, values.data(), AirVariables(variables).w.column(c));
  }
  AirVariables(variables).w.fill_spare_lanes();
}
} // namespace

VolumeFields initial_state(const Background &background)
{
  return balanced(background, background.sample([&](const Location &location, double z) {
    return background.problem.state(location, z, 0);
  }));
}

VolumeFields balanced(const Background &background, VolumeFields q)
{
  const AtmosphereProblem &problem = background.problem;
  if (problem.starts_hydrostatic())
    balance_pressure(background, q);
  if (dynamic_cast<const DrivenProblem *>(&problem) != nullptr)
    follow_continuity(background, q);
  else if (problem.starts_hydrostatic()) {
    const Array<Pack> no_flux(background.columns.n_levels(), Pack(0.));
    for (std::size_t c = 0; c < background.columns.n_packs(); ++c)
      background.vertical_wind(q, c, no_flux.data(), AirVariables(q).w.column(c));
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
    background.fit_flux(values.data(), flux.data(), values.data(), nullptr);
    background.vertical_wind(q, c, values.data(), AirVariables(q).w.column(c));
  }
}
} // namespace bora::internal
