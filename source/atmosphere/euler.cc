#include "atmosphere/euler.h"

#include <bora/base/errors.h>

#include "atmosphere/sources.h"
#include "numerics/prefetch.h"

namespace bora::internal
{
template <typename Real>
CompressibleEuler<Real>::CompressibleEuler(const Background &background, Forcing forcing,
                                           const OpenSides *sides, const SolverParameters &solver,
                                           Timings &timings)
    : background(background), columns(background.columns), forcing(std::move(forcing)), sides(sides),
      solver(solver), timings(timings),
      geostrophic_wind(columns.space().domain().is_curved() ? Wind() : background.problem.geostrophic_wind()),
      turns_about_background(background.problem.is_own_reference() && background.parameters.coriolis != 0 &&
                             !columns.space().domain().is_curved()),
      preconditioner(background, solver.tolerance)
{
  reinit_storage();
}

template <typename Real>
void CompressibleEuler<Real>::reinit()
{
  preconditioner.reinit();
  reinit_storage();
}

template <typename Real>
void CompressibleEuler<Real>::reinit_storage()
{
  momentum.emplace(background);
  if (sides != nullptr)
    side_forcing.emplace(*sides, background, [this](const VolumeFields &q) { return tendency(q); });
  for (VolumeField *field : {&excess_lapse, &compression, &drift})
    *field = columns.make_field();
  gmres.emplace(columns.space().communicator(), drift.size() * lanes_of<Real>,
                inner_products_by_cells<Real>(columns.space(), columns.n_levels()));
}

// What the reference lacks of ∂θ/∂z is advected with the extrapolated wind w̃. At steps far beyond the
// buoyancy period, that is stable only while the true stratification is under 1.19 times the implicit one. So
// each solve adds -τ Γ (w - w̃) to θ'. The term is of third order in the step, and vanishes in steady flow.

template <typename Real>
void CompressibleEuler<Real>::begin_step(const VolumeFields &q, double /*weight*/)
{
  preconditioned_weight = 0;
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    Pack *lapse = excess_lapse.column(c);
    columns.differentiate(AirVariables(q).theta.column(c), lapse);
    for (int k = 0; k < columns.n_levels(); ++k)
      lapse[k] = max(columns.has_mountains() ? lapse[k] / columns.stretch(c, k) : lapse[k], Pack(0.));
  }
}

template <typename Real>
void CompressibleEuler<Real>::add_stabilization(const VolumeFields &q, const VolumeFields &estimate,
                                                double weight, VolumeFields &sum) const
{
  const VolumeField &w = AirVariables(q).w;
  const VolumeField &estimated_w = AirVariables(estimate).w;
  VolumeField &theta = AirVariables(sum).theta;
  const Pack factor = weight;
  for (std::size_t i = 0; i < theta.size(); ++i)
    theta[i] -= factor * excess_lapse[i] * (w[i] - estimated_w[i]);
}

template <typename Real>
inline auto CompressibleEuler<Real>::steady_force(std::size_t c, std::size_t i) const -> std::array<Pack, 2>
{
  const Pack f = background.coriolis[c];
  std::array<Pack, 2> force{-geostrophic_wind.v * f, geostrophic_wind.u * f};
  if (turns_about_background) {
    const AirVariables balanced(background.undisturbed);
    force = {-f * balanced.v[i], f * balanced.u[i]};
  }
  if (background.damping) {
    const AirVariables target(background.undisturbed);
    force[0] += (*background.damping)[i] * target.u[i];
    force[1] += (*background.damping)[i] * target.v[i];
  }
  return force;
}

template <typename Real>
auto CompressibleEuler<Real>::with_tendency(double share, const VolumeFields &variables, double factor) const
    -> VolumeFields
{
  const Pack g = background.planet.gravity;
  const int n_levels = columns.n_levels();
  const AirVariables q(variables);
  VolumeFields result = make_air_variables<Real>(columns.space(), n_levels);
  const AirVariables rate(result);
  rate.exner = background.mass_divergence(variables, Background::AtOpenSides::nothing);

  // The acceleration must obey the same constraint as the wind: it is the response with τ = 0, P = cp θ, S
  // = 1.
  momentum->set_weight(0);
  const Array<Pack> ones(n_levels, Pack(1.));
  Array<Pack> push(n_levels), u0(n_levels), v0(n_levels), w0(n_levels);
  columns.levels().with_gradient(q.exner.column(0), [&](std::size_t c, Pack *u, Pack *v) {
    const Pack f = background.coriolis[c];
    for (int k = 0; k < n_levels; ++k) {
      const std::size_t i = c * n_levels + k;
      const std::size_t r = background.like(c) * n_levels + k;
      const Pack sigma = background.damping ? (*background.damping)[i] : Pack(0.);
      const Pack buoyancy_scale = g / background.theta[r];
      const std::array<Pack, 2> force = steady_force(c, i);
      push[k] = air::cp * (background.theta[r] + q.theta[i]);
      u0[k] = force[0] + f * q.v[i] - sigma * q.u[i];
      v0[k] = force[1] - f * q.u[i] - sigma * q.v[i];
      w0[k] = buoyancy_scale * q.theta[i] - (sigma + background.absorption[k]) * q.w[i];
      rate.exner[i] =
          -r_over_cv * (background.exner[r] + q.exner[i]) / background.mass_weight[r] * rate.exner[i] -
          (1 / air::cp) * buoyancy_scale * q.exner[i] * q.w[i] / background.exner[r];
      rate.theta[i] = -background.theta_slope[r] * q.w[i];
      if (background.damping)
        rate.theta[i] -= sigma * (q.theta[i] - AirVariables(background.undisturbed).theta[i]);
    }
    momentum->set_column(c, push.data(), ones.data());
    momentum->respond(c,
                      {q.exner.column(c), u0.data(), v0.data(), w0.data(), u, v, rate.w.column(c), nullptr});
    std::copy_n(u, n_levels, rate.u.column(c));
    std::copy_n(v, n_levels, rate.v.column(c));
    for (std::size_t index = 0; index < result.size(); ++index) {
      const Pack *start = variables[index].column(c);
      Pack *sum = result[index].column(c);
      prefetch_ahead(n_levels, start, sum);
      for (int k = 0; k < n_levels; ++k)
        sum[k] = Pack(factor) * sum[k] + Pack(share) * start[k];
    }
  });
  return result;
}

template <typename Real>
void CompressibleEuler<Real>::add_sources(const VolumeFields &q, double time, double factor,
                                          VolumeFields &sum) const
{
  if (columns.has_mountains())
    add_product_rule_defect(background, q, factor, sum);
  if (forcing)
    forcing(q, time, factor, sum);
  if (side_forcing)
    side_forcing->add_source(q, time, factor, sum);
}

template <typename Real>
void CompressibleEuler<Real>::relax(const VolumeFields &estimate, double time, double weight,
                                    VolumeFields &rhs) const
{
  if (side_forcing)
    side_forcing->relax(estimate, time, weight, rhs);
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

template <typename Real>
auto CompressibleEuler<Real>::eliminate(VolumeFields &rhs, const VolumeFields &estimate, double weight)
    -> VolumeField
{
  const Pack tau = weight;
  const Pack fall = weight * background.planet.gravity;
  const int n_levels = columns.n_levels();
  const AirVariables q0(rhs);
  const AirVariables guess(estimate);
  VolumeField coolings = columns.make_field();
  momentum->set_weight(weight);
  Array<Pack> push(n_levels), stiffness(n_levels);
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    prefetch_ahead(n_levels, q0.theta.column(c), q0.w.column(c), guess.theta.column(c), guess.w.column(c),
                   guess.exner.column(c), excess_lapse.column(c));
    for (int k = 0; k < n_levels; ++k) {
      const std::size_t i = c * n_levels + k;
      const std::size_t r = background.like(c) * n_levels + k;
      const Pack theta = background.theta[r] + guess.theta[i];
      Pack theta0 = q0.theta[i] + tau * excess_lapse[i] * guess.w[i];
      Pack cooling = tau * (background.theta_slope[r] + excess_lapse[i]);
      Pack held(1.);
      if (background.damping) {
        const Pack relaxation = tau * (*background.damping)[i];
        held += relaxation;
        theta0 = (theta0 + relaxation * AirVariables(background.undisturbed).theta[i]) / held;
        cooling /= held;
      }
      if (background.damping || turns_about_background || geostrophic_wind.u != 0 ||
          geostrophic_wind.v != 0) {
        const std::array<Pack, 2> force = steady_force(c, i);
        q0.u[i] += tau * force[0];
        q0.v[i] += tau * force[1];
      }
      const Pack lift = fall / theta;
      const Pack reference_lift = fall / background.theta[r];
      push[k] = tau * air::cp * theta;
      stiffness[k] = held + tau * background.absorption[k] + lift * cooling;
      q0.w[i] = (q0.w[i] + reference_lift * guess.theta[i] + lift * (theta0 - guess.theta[i])) / stiffness[k];
      q0.theta[i] = theta0;
      coolings[i] = cooling;
      compression[i] = tau * r_over_cv * (background.exner[r] + guess.exner[i]) /
                       (background.mass_weight[r] * columns.stretch(c, k));
      drift[i] = (1 / air::cp) * reference_lift * guess.exner[i] / background.exner[r];
    }
    momentum->set_column(c, push.data(), stiffness.data());
  }
  return coolings;
}

template <typename Real>
void CompressibleEuler<Real>::apply_helmholtz(const Pack *pressure, const VolumeFields *unpushed,
                                              Pack *out) const
{
  const int n_levels = columns.n_levels();
  Array<Pack> w(n_levels), flux_slope(n_levels);
  const auto respond = [&](std::size_t c, Pack *u, Pack *v) {
    typename Momentum<Real>::Column column{pressure + c * n_levels, nullptr, nullptr, nullptr, u, v, w.data(),
                                           flux_slope.data()};
    if (unpushed != nullptr) {
      const AirVariables q0(*unpushed);
      column.u0 = q0.u.column(c);
      column.v0 = q0.v.column(c);
      column.w0 = q0.w.column(c);
    }
    momentum->respond(c, column);

    const Pack *m = background.mass_weight.column(background.like(c));
    const Pack *flux_weight = compression.column(c);
    const Pack *w_weight = drift.column(c);
    const Pack *wanted = unpushed != nullptr ? AirVariables(*unpushed).exner.column(c) : nullptr;
    Pack *result = out + c * n_levels;
    prefetch_ahead(n_levels, flux_weight, w_weight, result);
    const bool slopes = columns.has_mountains();
    for (int k = 0, end = n_levels; k < end; ++k) {
      const Pack weight = slopes ? m[k] * columns.stretch(c, k) : m[k];
      u[k] *= weight;
      v[k] *= weight;
      result[k] = (wanted != nullptr ? column.pressure[k] - wanted[k] : column.pressure[k]) +
                  flux_weight[k] * column.flux_slope[k] + w_weight[k] * column.w[k];
    }
  };
  columns.levels().add_divergence_of_response(pressure, respond, compression.column(0), out);
}

template <typename Real>
int CompressibleEuler<Real>::solve_for_pressure(VolumeFields &unpushed, const VolumeField &estimate,
                                                double weight)
{
  // GMRES finds the estimate's excess. The two stages share the preconditioner.
  const Timings::Scope scope(timings, "Helmholtz solve");
  if (std::exchange(preconditioned_weight, weight) != weight) {
    const Timings::Scope setting_up(timings, "preconditioner set-up");
    preconditioner.prepare(weight, momentum->flux_inertia(), compression);
  }
  VolumeField residual = columns.make_field();
  apply_helmholtz(estimate.column(0), &unpushed, residual.column(0));
  VolumeField &exner = AirVariables(unpushed).exner.fill(0);
  constexpr double round_off = std::is_same_v<Real, float> ? 1e-6 : 0;
  const GmresResult result =
      gmres->solve([&](const Real *in, Real *out) { apply_helmholtz(as_packs(in), nullptr, as_packs(out)); },
                   [&](const Real *in, Real *out) {
                     const Timings::Scope preconditioning(timings, "preconditioner");
                     preconditioner.apply(as_packs(in), as_packs(out));
                   },
                   as_numbers(residual.column(0)), as_numbers(exner.column(0)),
                   std::max(solver.tolerance, round_off), solver.max_iterations);
  if (!result.converged)
    throw NumericalError(result.failure(
        columns.worst_node(tabulate_like(residual, [&](std::size_t i) { return abs(residual[i]); })).second));
  std::transform(estimate.column(0), estimate.column(0) + exner.size(), exner.column(0), exner.column(0),
                 std::minus<>());
  exner.fill_spare_lanes();
  return result.iterations;
}

template <typename Real>
auto CompressibleEuler<Real>::solve(VolumeFields rhs, const VolumeFields &estimate, double weight)
    -> BasicSolution<VolumeField>
{
  const VolumeField cooling = eliminate(rhs, estimate, weight);
  const int iterations = solve_for_pressure(rhs, AirVariables(estimate).exner, weight);
  const AirVariables q(rhs);
  const int n_levels = columns.n_levels();
  columns.levels().with_gradient(q.exner.column(0), [&](std::size_t c, Pack *u, Pack *v) {
    Pack *w = q.w.column(c);
    momentum->respond(c, {q.exner.column(c), q.u.column(c), q.v.column(c), w, u, v, w, nullptr});
    std::copy_n(u, n_levels, q.u.column(c));
    std::copy_n(v, n_levels, q.v.column(c));
    Pack *theta = q.theta.column(c);
    prefetch_ahead(n_levels, theta, cooling.column(c));
    for (int k = 0; k < n_levels; ++k)
      theta[k] -= cooling.column(c)[k] * w[k];
  });
  for (VolumeField *field : {&q.u, &q.v, &q.w, &q.theta})
    field->fill_spare_lanes();
  return {std::move(rhs), iterations};
}

template class CompressibleEuler<double>;
template class CompressibleEuler<float>;
} // namespace bora::internal
