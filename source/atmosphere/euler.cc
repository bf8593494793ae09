#include "atmosphere/euler.h"

#include <bora/base/errors.h>

#include "atmosphere/sources.h"
#include "numerics/prefetch.h"

namespace bora::internal
{
CompressibleEuler::CompressibleEuler(const Background &background,
                                     std::vector<const AtmosphereForcing *> forcings,
                                     const SolverParameters &solver, Timings &timings)
    : background(background), columns(background.columns), forcings(std::move(forcings)), solver(solver),
      timings(timings),
      geostrophic_wind(columns.space().domain().is_curved() ? Wind() : background.problem.geostrophic_wind())
{
  reinit();
}

void CompressibleEuler::reinit()
{
  momentum.emplace(background);
  preconditioner.emplace(background);
  for (VolumeField *field : {&excess_lapse, &compression, &drift})
    *field = columns.make_field();
  gmres.emplace(columns.space().communicator(), drift.size() * lanes,
                inner_products_by_cells(columns.space(), columns.n_levels()));
}

// What the reference lacks of ∂θ/∂z is advected with the extrapolated wind w̃. At steps far beyond the
// buoyancy period, that is stable only while the true stratification is under 1.19 times the implicit one. So
// each solve adds -τ Γ (w - w̃) to θ'. The term is of third order in the step, and vanishes in steady flow.

void CompressibleEuler::begin_step(const VolumeFields &q, double /*weight*/)
{
  preconditioned_weight = 0;
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack *lapse = excess_lapse.column(c);
    columns.differentiate(AirVariables(q).theta.column(c), lapse);
    for (int k = 0; k < columns.n_levels(); ++k)
      lapse[k] = max(lapse[k], Pack(0.)) / columns.stretch(c, k);
  }
}

void CompressibleEuler::add_stabilization(const VolumeFields &q, const VolumeFields &estimate, double weight,
                                          VolumeFields &sum) const
{
  const VolumeField &w = AirVariables(q).w;
  const VolumeField &estimated_w = AirVariables(estimate).w;
  VolumeField &theta = AirVariables(sum).theta;
  for (std::size_t i = 0; i < theta.size(); ++i)
    theta[i] -= weight * excess_lapse[i] * (w[i] - estimated_w[i]);
}

std::array<Pack, 2> CompressibleEuler::steady_force(std::size_t c, std::size_t i) const
{
  const Pack f = pack_of(background.coriolis, c);
  std::array<Pack, 2> force{-geostrophic_wind.v * f, geostrophic_wind.u * f};
  if (background.damping) {
    const AirVariables target(background.undisturbed);
    force[0] += (*background.damping)[i] * target.u[i];
    force[1] += (*background.damping)[i] * target.v[i];
  }
  return force;
}

VolumeField CompressibleEuler::mass_divergence(const VolumeFields &variables) const
{
  const AirVariables q(variables);
  VolumeField result = columns.levels().divergence(background.mass_flux(q.u), background.mass_flux(q.v));
  Array<Pack> values(columns.n_levels());
  Array<Pack> flux(columns.n_levels() + 1);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    background.flux_through_levels(variables, c, values.data());
    background.fit_flux(values.data(), flux.data(), nullptr, values.data());
    for (int k = 0; k < columns.n_levels(); ++k)
      result.column(c)[k] = (result.column(c)[k] + values[k]) / columns.stretch(c, k);
  }
  return result;
}

VolumeField CompressibleEuler::divergence(const VolumeFields &q) const
{
  // d(log m)/dz is (cv/R) d(log π*)/dz.
  const double g = background.planet.gravity;
  VolumeField result = mass_divergence(q);
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = result[i] / background.mass_weight[i] + g / (air::cp * r_over_cv) * AirVariables(q).w[i] /
                                                            (background.theta[i] * background.exner[i]);
  return result;
}

VolumeFields CompressibleEuler::tendency(const VolumeFields &variables) const
{
  const double g = background.planet.gravity;
  const int n_levels = columns.n_levels();
  const AirVariables q(variables);
  VolumeVector gradient = columns.levels().gradient(q.exner);
  VolumeFields result;
  result.push_back(mass_divergence(variables));
  result.insert(result.end(), std::make_move_iterator(gradient.begin()),
                std::make_move_iterator(gradient.end()));
  result.push_back(columns.make_field());
  result.push_back(columns.make_field());
  const AirVariables rate(result);

  // The acceleration must obey the same constraint as the wind: it is the response with τ = 0, P = cp θ, S
  // = 1.
  momentum->set_weight(0);
  const Array<Pack> ones(n_levels, Pack(1.));
  Array<Pack> push(n_levels), u0(n_levels), v0(n_levels), w0(n_levels);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    const Pack f = pack_of(background.coriolis, c);
    for (int k = 0; k < n_levels; ++k) {
      const std::size_t i = c * n_levels + k;
      const Pack sigma = background.damping ? (*background.damping)[i] : Pack(0.);
      const Pack buoyancy_scale = g / background.theta[i];
      const std::array<Pack, 2> force = steady_force(c, i);
      push[k] = air::cp * (background.theta[i] + q.theta[i]);
      u0[k] = force[0] + f * q.v[i] - sigma * q.u[i];
      v0[k] = force[1] - f * q.u[i] - sigma * q.v[i];
      w0[k] = buoyancy_scale * q.theta[i] - (sigma + background.absorption[k]) * q.w[i];
      rate.exner[i] =
          -r_over_cv * (background.exner[i] + q.exner[i]) / background.mass_weight[i] * rate.exner[i] -
          (1 / air::cp) * buoyancy_scale * q.exner[i] * q.w[i] / background.exner[i];
      rate.theta[i] = -background.theta_slope[i] * q.w[i];
      if (background.damping)
        rate.theta[i] -= sigma * (q.theta[i] - AirVariables(background.undisturbed).theta[i]);
    }
    momentum->set_column(c, push.data(), ones.data());
    momentum->respond(c, {q.exner.column(c), u0.data(), v0.data(), w0.data(), rate.u.column(c),
                          rate.v.column(c), rate.w.column(c), nullptr});
  }
  return result;
}

void CompressibleEuler::add_sources(const VolumeFields &q, double time, double factor,
                                    VolumeFields &sum) const
{
  if (columns.has_mountains())
    add_product_rule_defect(background, q, factor, sum);
  if (!forcings.empty())
    add_forcings(background, forcings, q, time, factor, sum);
}

// A stage solves q - τ f(q) = r, with the coefficients of the estimate q̃. The equation of θ' is pointwise:
//
//     θ' = θ₀ - C w,      θ₀ = (r_θ + τσ θ'_background + τΓ w̃)/(1 + τσ),      C = τ (dθ*/dz + Γ)/(1 + τσ).
//
// With it, the equation of w takes the form that Momentum solves, where θ = θ* + θ̃':
//
//     P = τ cp θ,      S = 1 + τ(σ + α) + τ g C/θ,  S w₀ = r_w + τ g (θ̃'/θ* + (θ₀ - θ̃')/θ).
//
// The wind is then a linear function of π', and the equation of π' becomes a Helmholtz problem.

CompressibleEuler::Elimination CompressibleEuler::eliminate(const VolumeFields &rhs,
                                                            const VolumeFields &estimate, double tau)
{
  const double g = background.planet.gravity;
  const int n_levels = columns.n_levels();
  const AirVariables r(rhs);
  const AirVariables guess(estimate);
  Elimination result{make_air_variables(columns.space(), n_levels), columns.make_field()};
  const AirVariables q0(result.unpushed);

  momentum->set_weight(tau);
  Array<Pack> push(n_levels), stiffness(n_levels);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    for (int k = 0; k < n_levels; ++k) {
      const std::size_t i = c * n_levels + k;
      const Pack theta = background.theta[i] + guess.theta[i];
      Pack theta0 = r.theta[i] + tau * excess_lapse[i] * guess.w[i];
      Pack cooling = tau * (background.theta_slope[i] + excess_lapse[i]);
      Pack held(1.);
      if (background.damping) {
        const Pack relaxation = tau * (*background.damping)[i];
        held += relaxation;
        theta0 = (theta0 + relaxation * AirVariables(background.undisturbed).theta[i]) / held;
        cooling /= held;
      }
      const Pack lift = tau * g / theta;
      const Pack reference_lift = tau * g / background.theta[i];
      const std::array<Pack, 2> force = steady_force(c, i);
      push[k] = tau * air::cp * theta;
      stiffness[k] = held + tau * background.absorption[k] + lift * cooling;
      q0.u[i] = r.u[i] + tau * force[0];
      q0.v[i] = r.v[i] + tau * force[1];
      q0.w[i] = (r.w[i] + reference_lift * guess.theta[i] + lift * (theta0 - guess.theta[i])) / stiffness[k];
      q0.theta[i] = theta0;
      result.cooling[i] = cooling;
      compression[i] = tau * r_over_cv * (background.exner[i] + guess.exner[i]) /
                       (background.mass_weight[i] * columns.stretch(c, k));
      drift[i] = (1 / air::cp) * reference_lift * guess.exner[i] / background.exner[i];
    }
    momentum->set_column(c, push.data(), stiffness.data());
  }
  return result;
}

void CompressibleEuler::apply_helmholtz(const Pack *pressure, const VolumeFields *unpushed, Pack *out) const
{
  const int n_levels = columns.n_levels();
  Array<Pack> w(n_levels), flux_slope(n_levels);
  const auto respond = [&](std::size_t c, Pack *u, Pack *v) {
    Momentum::Column column{pressure + c * n_levels, nullptr, nullptr, nullptr, u, v, w.data(),
                            flux_slope.data()};
    if (unpushed != nullptr) {
      const AirVariables q0(*unpushed);
      column.u0 = q0.u.column(c);
      column.v0 = q0.v.column(c);
      column.w0 = q0.w.column(c);
    }
    momentum->respond(c, column);
    const Pack *m = background.mass_weight.column(c);
    const Pack *flux_weight = compression.column(c);
    const Pack *w_weight = drift.column(c);
    Pack *result = out + c * n_levels;
    prefetch_ahead(n_levels, flux_weight, w_weight, result);
    const bool slopes = columns.has_mountains();
    for (int k = 0, end = n_levels; k < end; ++k) {
      const Pack weight = slopes ? m[k] * columns.stretch(c, k) : m[k];
      u[k] *= weight;
      v[k] *= weight;
      result[k] = column.pressure[k] + flux_weight[k] * column.flux_slope[k] + w_weight[k] * column.w[k];
    }
  };
  const VolumeField spreading = columns.levels().divergence_of_response(pressure, respond);
  for (std::size_t i = 0; i < spreading.size(); ++i)
    out[i] += compression[i] * spreading[i];
}

BasicSolution<VolumeField> CompressibleEuler::solve(const VolumeFields &rhs, const VolumeFields &estimate,
                                                    double weight)
{
  Elimination elimination = eliminate(rhs, estimate, weight);
  const AirVariables q(elimination.unpushed);
  q.exner = AirVariables(estimate).exner;

  GmresResult result;
  {
    // GMRES finds the change of π' from its estimate. The two stages share the preconditioner.
    const Timings::Scope scope(timings, "Helmholtz solve");
    if (std::exchange(preconditioned_weight, weight) != weight) {
      const Timings::Scope setting_up(timings, "preconditioner set-up");
      preconditioner->prepare(weight, momentum->flux_inertia(), compression);
    }
    VolumeField residual = columns.make_field();
    apply_helmholtz(q.exner.column(0), &elimination.unpushed, residual.column(0));
    for (std::size_t i = 0; i < residual.size(); ++i)
      residual[i] = AirVariables(rhs).exner[i] - residual[i];
    result = gmres->solve(
        [&](const double *in, double *out) { apply_helmholtz(as_packs(in), nullptr, as_packs(out)); },
        [&](const double *in, double *out) {
          const Timings::Scope preconditioning(timings, "preconditioner");
          preconditioner->apply(as_packs(in), as_packs(out));
        },
        as_numbers(residual.column(0)), as_numbers(q.exner.column(0)), solver.tolerance,
        solver.max_iterations);
    if (!result.converged)
      throw NumericalError(result.failure(
          columns.worst_node(tabulate_like(residual, [&](std::size_t i) { return abs(residual[i]); }))
              .second));
    q.exner.fill_spare_lanes();
  }

  VolumeVector wind = columns.levels().gradient(q.exner);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    momentum->respond(c, {q.exner.column(c), q.u.column(c), q.v.column(c), q.w.column(c), wind[0].column(c),
                          wind[1].column(c), q.w.column(c), nullptr});
    for (int k = 0; k < columns.n_levels(); ++k)
      q.theta.column(c)[k] -= elimination.cooling.column(c)[k] * q.w.column(c)[k];
  }
  q.u = std::move(wind[0].fill_spare_lanes());
  q.v = std::move(wind[1].fill_spare_lanes());
  q.w.fill_spare_lanes();
  q.theta.fill_spare_lanes();
  return {std::move(elimination.unpushed), result.iterations};
}
} // namespace bora::internal
