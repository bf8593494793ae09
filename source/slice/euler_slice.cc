#include "slice/euler_slice.h"

#include "discretization/worst_node.h"
#include "equations/air_guard.h"

namespace bora::internal
{
namespace
{
constexpr double g = air::gravity;
constexpr double r_over_cv = air::gas_constant / air::cv;

/// Π^(cv/R), in a form that vectorizes.
double to_power_cv_over_r(double exner)
{
  static_assert(air::cv == 2.5 * air::gas_constant);
  return exner * exner * std::sqrt(exner);
}
} // namespace

EulerSlice::EulerSlice(const SliceProblem &problem, const SliceParameters &parameters,
                       const SliceExtent &extent, const Operators &operators,
                       const SolverParameters &solver_parameters, Timings &timings)
    : problem(problem), parameters(parameters), operators(operators), space(operators.space()),
      at_pressure(sample(Kind::pressure, extent)), at_velocity(sample(Kind::velocity, extent)),
      layers(Layering::find(problem, extent, operators)),
      solver(
          operators, solver_parameters,
          [reference = parameters.reference](const Vector3 &point) {
            const double m = to_power_cv_over_r(reference.exner(point.y));
            return TypicalCoefficients{m / (r_over_cv * reference.exner(point.y)),
                                       m * air::cp * reference.theta(point.y)};
          },
          timings)
{
}

Coefficients EulerSlice::sample(Kind nodes, const SliceExtent &extent) const
{
  const int n_components = 1 + (nodes == Kind::pressure ? height : sponge_theta);
  const auto sampler = [this, nodes, extent](const Chart &chart, const Reference<double> &at,
                                             double *values) {
    const Vector3 point = chart.point(at);
    values[exner] = parameters.reference.exner(point.y);
    values[theta] = parameters.reference.theta(point.y);
    values[mass_weight] = to_power_cv_over_r(values[exner]);
    values[height] = point.y;
    if (nodes == Kind::pressure)
      return;
    values[damping] = parameters.damping(extent, point.x, point.y);
    const SliceValues initial = values[damping] > 0 ? problem.state(point.x, point.y, 0) : SliceValues{};
    values[sponge_u] = initial.u;
    values[sponge_theta] = initial.theta_perturbation;
  };
  return {space, nodes, n_components, Coefficients::at_nodes(n_components, sampler)};
}

std::vector<Variable> EulerSlice::variables() const
{
  // The floors of π' and θ' are those of the wind in a sound wave and in a gravity wave.
  return {{"exner_perturbation", {Kind::pressure}, 1e-8},
          {"u", {Kind::velocity, Role::first_component}, 1e-5},
          {"w", {Kind::velocity, Role::second_component}, 1e-5},
          {"theta_perturbation", {Kind::velocity}, 3e-6}};
}

Fields EulerSlice::initial_state() const
{
  return project(space, shapes_of(variables()),
                 [&](const Chart &chart, const Reference<double> &at, double *values) {
                   const Vector3 point = chart.point(at);
                   const SliceValues here = problem.state(point.x, point.y, 0);
                   values[Var::pi] = here.exner_perturbation;
                   values[Var::u] = here.u;
                   values[Var::w] = here.w;
                   values[Var::theta] = here.theta_perturbation;
                 });
}

void EulerSlice::reinit()
{
  at_pressure.reinit();
  at_velocity.reinit();
  if (layers)
    layers->reinit();
  solver.reinit();
}

Nodal EulerSlice::total(Component reference, const Field &perturbation, Kind nodes) const
{
  Nodal values = perturbation.nodal(nodes);
  const Nodal &base = (nodes == Kind::pressure ? at_pressure : at_velocity)[reference];
  for_each_index(values.size(), [&](std::size_t i) { values[i] += base[i]; });
  return values;
}

Nodal EulerSlice::weighted_divergence(const NodalVector &u) const
{
  const auto weighted = [&](const Nodal &component) {
    return tabulate(component.size(),
                    [&](std::size_t i) { return at_velocity[mass_weight][i] * component[i]; });
  };
  return operators.divergence({weighted(u[0]), weighted(u[1])});
}

Fields EulerSlice::layering() const
{
  Fields layered;
  if (layers) {
    for (const Variable &variable : variables())
      layered.emplace_back(space, variable.shape.kind, variable.shape.role);
    layered[Var::theta] = layers->theta_field();
  }
  return layered;
}

Nodal EulerSlice::stratification() const
{
  const double stability = parameters.reference.buoyancy_frequency_squared() / g;
  Nodal slope = layers ? layers->lapse() : Nodal(at_velocity[theta].size(), 0.);
  for_each_index(slope.size(), [&](std::size_t i) { slope[i] += stability * at_velocity[theta][i]; });
  return slope;
}

Fields EulerSlice::tendency(const Fields &q) const
{
  const Nodal pressure = q[Var::pi].nodal();
  const NodalVector u = nodal_velocity(q);
  Nodal dp = weighted_divergence(u);
  for_each_index(dp.size(), [&](std::size_t i) {
    dp[i] *= -r_over_cv * (at_pressure[exner][i] + pressure[i]) / at_pressure[mass_weight][i];
  });

  const Nodal slope = stratification();
  NodalVector du = operators.gradient(pressure);
  Nodal dtheta = q[Var::theta].nodal();
  for_each_index(dtheta.size(), [&](std::size_t i) {
    const double excess = dtheta[i];
    const double base = at_velocity[theta][i];
    const double sigma = at_velocity[damping][i];
    du[0][i] = -air::cp * (base + excess) * du[0][i] - sigma * (u[0][i] - at_velocity[sponge_u][i]);
    du[1][i] = -air::cp * (base + excess) * du[1][i] - sigma * u[1][i] + g * excess / base;
    dtheta[i] = -slope[i] * u[1][i] - sigma * (excess - at_velocity[sponge_theta][i]);
  });
  return from_nodes(space, variables(), {&dp, &du[0], &du[1], &dtheta});
}

void EulerSlice::add_sources(const Fields &q, double /*time*/, double factor, Fields &sum) const
{
  const Nodal w = q[Var::w].nodal(Kind::pressure);
  Nodal remainder = q[Var::pi].nodal();
  for_each_index(w.size(), [&](std::size_t i) {
    remainder[i] *= -g * w[i] / (air::cp * at_pressure[theta][i] * at_pressure[exner][i]);
  });
  sum[Var::pi].add(factor, Field(space, Kind::pressure, remainder));

  if (layers) {
    Nodal push = total(theta, q[Var::theta], Kind::velocity);
    for_each_index(push.size(), [&](std::size_t i) { push[i] *= air::cp * layers->false_gradient()[i]; });
    sum[Var::u].add(factor, Field(space, Kind::velocity, push));
  }

  // Viscosity acts on the modes of the pressure's space, where the operators have a Laplacian.
  if (parameters.viscosity == 0)
    return;
  for (const int f : {Var::u, Var::w, Var::theta}) {
    const Field laplacian(space, Kind::pressure,
                          operators.divergence(operators.gradient(q[f].nodal(Kind::pressure))));
    sum[f].add(factor * parameters.viscosity, Field(space, Kind::velocity, laplacian.nodal(Kind::velocity)));
  }
}

// With the weight τ, the estimates Π̃ and Θ̃, and a sponge of rate σ toward uₛ and θₛ, a stage is
//
//     π' + τ (R/cv) (Π̃/m) div(m u)               = r_π,
//     u  + τ cp Θ̃ ∂π'/∂x + τσ (u - uₛ)           = r_u,
//     w  + τ cp Θ̃ ∂π'/∂z + τσ w - τ g θ'/θ*      = r_w,
//     θ' + τ (N²/g) θ* w + τσ (θ' - θₛ)          = r_θ.
//
// N² includes any layering. The last three are pointwise in u, w and θ'. With d = 1 / (1 + τσ) and d_z = 1 /
// (1 + τσ + τ²N² d),
//
//     θ' = θ₀ - Γ w,           θ₀ = d (r_θ + τσ θₛ),         Γ   = d τ (N²/g) θ*,
//     u  = u₀ - K_x ∂π'/∂x,    u₀ = d (r_u + τσ uₛ),         K_x = d τ cp Θ̃,                  (1)
//     w  = w₀ - K_z ∂π'/∂z,    w₀ = d_z (r_w + τ g θ₀/θ*),   K_z = d_z τ cp Θ̃.
//
// Putting those into the first, times a = m / ((R/cv) Π̃), leaves the Helmholtz problem
//
//     a π' - div(τ m K grad π') = a r_π - τ div(m u₀).                                        (2)
Solution EulerSlice::solve(Fields rhs, const Fields &estimate, double tau)
{
  // The coefficients of (1). Until the solve, u and theta_prime hold u₀, w₀ and θ₀.
  const Nodal slope = stratification();
  const Nodal theta_estimate = total(theta, estimate[Var::theta], Kind::velocity);
  const NodeCount n_nodes = theta_estimate.size();
  NodalVector u = nodal_velocity(rhs);
  Nodal theta_prime = rhs[Var::theta].nodal();
  NodalVector k{Nodal(n_nodes), Nodal(n_nodes)};
  Nodal gamma(n_nodes);
  for_each_index(n_nodes, [&](std::size_t i) {
    const double tau_sigma = tau * at_velocity[damping][i];
    const double d = 1 / (1 + tau_sigma);
    const double d_z = 1 / (1 + tau_sigma + tau * tau * g * slope[i] / at_velocity[theta][i] * d);
    theta_prime[i] = d * (theta_prime[i] + tau_sigma * at_velocity[sponge_theta][i]);
    u[0][i] = d * (u[0][i] + tau_sigma * at_velocity[sponge_u][i]);
    u[1][i] = d_z * (u[1][i] + tau * g * theta_prime[i] / at_velocity[theta][i]);
    k[0][i] = d * tau * air::cp * theta_estimate[i];
    k[1][i] = d_z * tau * air::cp * theta_estimate[i];
    gamma[i] = d * tau * slope[i];
  });

  // (2), as a π' - div(C grad π') = rhs_pi. The estimate is the first guess.
  Nodal pi_prime = estimate[Var::pi].nodal();
  HelmholtzCoefficients helmholtz;
  helmholtz.a = tabulate(pi_prime.size(), [&](std::size_t i) {
    return at_pressure[mass_weight][i] / (r_over_cv * (at_pressure[exner][i] + pi_prime[i]));
  });
  for (int d = 0; d < 2; ++d) {
    helmholtz.c[d][d] =
        tabulate(n_nodes, [&](std::size_t i) { return tau * at_velocity[mass_weight][i] * k[d][i]; });
    helmholtz.c[d][1 - d].assign(n_nodes, 0.);
  }
  Nodal rhs_pi = rhs[Var::pi].nodal();
  const Nodal div_m_u0 = weighted_divergence(u);
  for_each_index(rhs_pi.size(),
                 [&](std::size_t i) { rhs_pi[i] = helmholtz.a[i] * rhs_pi[i] - tau * div_m_u0[i]; });
  const int iterations = solver.solve(helmholtz, tau, rhs_pi, pi_prime);

  // (1)
  const NodalVector grad_pi = operators.gradient(pi_prime);
  for_each_index(n_nodes, [&](std::size_t i) {
    u[0][i] -= k[0][i] * grad_pi[0][i];
    u[1][i] -= k[1][i] * grad_pi[1][i];
    theta_prime[i] -= gamma[i] * u[1][i];
  });
  return {from_nodes(space, variables(), {&pi_prime, &u[0], &u[1], &theta_prime}), iterations};
}

void EulerSlice::check(const Fields &q) const
{
  require_positive(space, Kind::pressure, total(exner, q[Var::pi], Kind::pressure), "the Exner pressure");
  require_positive(space, Kind::velocity, total(theta, q[Var::theta], Kind::velocity),
                   "the potential temperature");
}

std::vector<Nodal> EulerSlice::guarded_measures(const Fields &q) const
{
  const Nodal whole_exner = total(exner, q[Var::pi], Kind::velocity);
  const Nodal whole_theta = total(theta, q[Var::theta], Kind::velocity);
  const NodalVector u = nodal_velocity(q);
  std::vector<Nodal> measures;
  for (int m = 0; m < AirGuard::n_measures; ++m)
    measures.push_back(tabulate(whole_exner.size(), [&](std::size_t i) {
      return AirGuard::measures(whole_exner[i] * whole_theta[i], u[0][i] * u[0][i] + u[1][i] * u[1][i])[m];
    }));
  return measures;
}

Nodal EulerSlice::density(const Fields &q) const
{
  const Nodal whole_exner = total(exner, q[Var::pi], Kind::pressure);
  const Nodal whole_theta = total(theta, q[Var::theta], Kind::pressure);
  return tabulate(whole_exner.size(), [&](std::size_t i) {
    return air::surface_pressure * to_power_cv_over_r(whole_exner[i]) / (air::gas_constant * whole_theta[i]);
  });
}

double EulerSlice::restore_mass(Fields &q, double mean) const
{
  // A uniform shift of π' exerts no force. Newton's rule finds it.
  double deficit = 0;
  for (int iteration = 0; iteration < 4; ++iteration) {
    const Nodal rho = density(q);
    const Nodal whole_exner = total(exner, q[Var::pi], Kind::pressure);
    const double missing = mean - operators.mean(Kind::pressure, rho);
    const Nodal slope =
        tabulate(rho.size(), [&](std::size_t i) { return rho[i] / (r_over_cv * whole_exner[i]); });
    q[Var::pi].add(missing / operators.mean(Kind::pressure, slope));
    deficit = iteration == 0 ? missing : deficit;
    if (std::abs(missing) < 1e-7 * mean)
      break;
  }
  return deficit / mean;
}

Nodal EulerSlice::wave_speed(const Fields &q) const
{
  const Nodal whole_exner = total(exner, q[Var::pi], Kind::velocity);
  const Nodal whole_theta = total(theta, q[Var::theta], Kind::velocity);
  return tabulate(whole_exner.size(), [&](std::size_t i) {
    return std::sqrt(air::cp * r_over_cv * whole_exner[i] * whole_theta[i]);
  });
}

NamedValues EulerSlice::invariants(const Fields &q) const
{
  const Nodal rho = density(q);
  const Nodal whole_exner = total(exner, q[Var::pi], Kind::pressure);
  const Nodal whole_theta = total(theta, q[Var::theta], Kind::pressure);
  const NodalVector u{q[Var::u].nodal(Kind::pressure), q[Var::w].nodal(Kind::pressure)};
  const Nodal energy = tabulate(rho.size(), [&](std::size_t i) {
    return rho[i] * ((u[0][i] * u[0][i] + u[1][i] * u[1][i]) / 2 + air::cv * whole_exner[i] * whole_theta[i] +
                     g * at_pressure[height][i]);
  });
  return {{"mass", operators.mean(Kind::pressure, rho)}, {"energy", operators.mean(Kind::pressure, energy)}};
}
} // namespace bora::internal
