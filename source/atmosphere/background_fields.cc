#include "atmosphere/background_fields.h"

namespace bora::internal
{
template <typename Real>
BasicBackground<Real>::BasicBackground(const BasicColumns<Real> &columns,
                                       const AtmosphereParameters &parameters, const Planet &planet,
                                       const AtmosphereProblem &problem)
    : columns(columns), parameters(parameters), planet(planet), profile(parameters.reference_on(planet)),
      problem(problem), fit(columns.vertical(), 1)
{
  for (const double zeta : columns.vertical().zeta) {
    absorption.push_back(static_cast<Real>(parameters.absorption(zeta)));
    fit_weights.push_back(static_cast<Real>(1 / to_power_cv_over_r(profile.exner(zeta))));
    weighted.emplace_back(fit_weights.back());
  }
  fit.factorize(0, weighted.data(), nullptr);
}

template <typename Real>
void BasicBackground<Real>::copy(const BasicBackground<double> &original)
{
  exner = VolumeField(original.exner);
  theta = VolumeField(original.theta);
  theta_slope = VolumeField(original.theta_slope);
  mass_weight = VolumeField(original.mass_weight);
  flux_to_rate = VolumeField(original.flux_to_rate);
  coriolis = VolumeField(original.coriolis);
  if (original.damping)
    damping.emplace(*original.damping);
  undisturbed = converted<Real>(original.undisturbed);
}

template <typename Real>
void BasicBackground<Real>::mass_flux(const VolumeFields &variables, std::size_t c, Pack *u, Pack *v) const
{
  const AirVariables q(variables);
  const Pack *m = mass_weight.column(like(c));
  const Pack *along_u = q.u.column(c);
  const Pack *along_v = q.v.column(c);
  for (int k = 0, end = columns.n_levels(); k < end; ++k) {
    const Pack weight = m[k] * columns.stretch(c, k);
    u[k] = weight * along_u[k];
    v[k] = weight * along_v[k];
  }
}

template <typename Real>
auto BasicBackground<Real>::divergence_along_levels(const VolumeFields &variables, AtOpenSides crossing) const
    -> VolumeField
{
  return columns.levels().divergence_of(
      [&](std::size_t c, Pack *u, Pack *v) { mass_flux(variables, c, u, v); }, crossing);
}

template <typename Real>
auto BasicBackground<Real>::mass_divergence(const VolumeFields &variables, AtOpenSides crossing) const
    -> VolumeField
{
  VolumeField result = divergence_along_levels(variables, crossing);
  const int n_levels = columns.n_levels();
  const bool slopes = columns.has_mountains();
  Array<Pack> values(n_levels);
  Array<Pack> flux(n_levels + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    flux_through_levels(variables, c, values.data());
    fit_flux(values.data(), flux.data(), nullptr, values.data());
    Pack *column = result.column(c);
    for (int k = 0; k < n_levels; ++k)
      column[k] = slopes ? (column[k] + values[k]) / columns.stretch(c, k) : column[k] + values[k];
  }
  return result;
}

template <typename Real>
auto BasicBackground<Real>::divergence(const VolumeFields &variables) const -> VolumeField
{
  // d(log m)/dz is (cv/R) d(log π*)/dz.
  const Pack scale = planet.gravity / (air::cp * r_over_cv);
  VolumeField result = mass_divergence(variables, AtOpenSides::own_flux);
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = result[i] / mass_weight[i] + scale * AirVariables(variables).w[i] / (theta[i] * exner[i]);
  return result;
}

template <typename Real>
void BasicBackground<Real>::flux_through_levels(const VolumeFields &variables, std::size_t c,
                                                Pack *values) const
{
  const AirVariables q(variables);
  const Pack *m = mass_weight.column(like(c));
  const Pack *w = q.w.column(c);
  const bool slopes = columns.has_mountains();
  for (int k = 0, end = columns.n_levels(); k < end; ++k)
    values[k] = m[k] * (slopes ? w[k] - columns.along_level(c, k, q.u.column(c)[k], q.v.column(c)[k]) : w[k]);
}

template <typename Real>
void BasicBackground<Real>::fit_flux(const Pack *given, Pack *flux, Pack *values, Pack *slopes) const
{
  std::transform(fit_weights.begin(), fit_weights.end(), given, weighted.begin(), std::multiplies<>());
  fit.solve(0, weighted.data(), nullptr, flux, values, slopes);
}

template <typename Real>
void BasicBackground<Real>::vertical_wind(const VolumeFields &variables, std::size_t c, const Pack *flux,
                                          Pack *w) const
{
  const AirVariables q(variables);
  const Pack *m = mass_weight.column(like(c));
  const bool slopes = columns.has_mountains();
  for (int k = 0, end = columns.n_levels(); k < end; ++k)
    w[k] = slopes ? flux[k] / m[k] + columns.along_level(c, k, q.u.column(c)[k], q.v.column(c)[k])
                  : flux[k] / m[k];
}

template struct BasicBackground<double>;
template struct BasicBackground<float>;
} // namespace bora::internal
