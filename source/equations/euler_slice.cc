#include "equations/euler_slice.h"

#include "discretization/worst_node.h"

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
      layering(Layering::find(problem, extent, operators)),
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
                   values[0] = here.exner_perturbation;
                   values[1] = here.u;
                   values[2] = here.w;
                   values[3] = here.theta_perturbation;
                 });
}

void EulerSlice::reinit()
{
  at_pressure.reinit();
  at_velocity.reinit();
  if (layering)
    layering->reinit();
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

Fields EulerSlice::tendency(const Fields &q) const
{
  const Nodal pressure = q[0].nodal();
  const NodalVector u = nodal_velocity(q);
  Nodal dp = weighted_divergence(u);
  for_each_index(dp.size(), [&](std::size_t i) {
    dp[i] *= -r_over_cv * (at_pressure[exner][i] + pressure[i]) / at_pressure[mass_weight][i];
  });

  const double stability = parameters.reference.buoyancy_frequency_squared() / g;
  NodalVector du = operators.gradient(pressure);
  Nodal dtheta = q[3].nodal();
  for_each_index(dtheta.size(), [&](std::size_t i) {
    const double excess = dtheta[i];
    const double base = at_velocity[theta][i];
    const double sigma = at_velocity[damping][i];
    du[0][i] = -air::cp * (base + excess) * du[0][i] - sigma * (u[0][i] - at_velocity[sponge_u][i]);
    du[1][i] = -air::cp * (base + excess) * du[1][i] - sigma * u[1][i] + g * excess / base;
    dtheta[i] = -stability * base * u[1][i] - sigma * (excess - at_velocity[sponge_theta][i]);
  });
  return from_nodes(space, variables(), {&dp, &du[0], &du[1], &dtheta});
}

void EulerSlice::add_sources(const Fields &q, double /*time*/, double factor, Fields &sum) const
{
  const Nodal w = q[2].nodal(Kind::pressure);
  Nodal remainder = q[0].nodal();
  for_each_index(w.size(), [&](std::size_t i) {
    remainder[i] *= -g * w[i] / (air::cp * at_pressure[theta][i] * at_pressure[exner][i]);
  });
  sum[0].add(factor, Field(space, Kind::pressure, remainder));

  if (layering) {
    Nodal push = total(theta, q[3], Kind::velocity);
    for_each_index(push.size(), [&](std::size_t i) { push[i] *= air::cp * layering->false_gradient()[i]; });
    sum[1].add(factor, Field(space, Kind::velocity, push));
    sum[3].add(factor, Field(space, Kind::velocity, layering->missed_warming(nodal_velocity(q))));
  }

  // Viscosity acts on the modes of the pressure's space, where the operators have a Laplacian.
  for (int f = 1; f < 4 && parameters.viscosity > 0; ++f) {
    const Field laplacian(space, Kind::pressure,
                          operators.divergence(operators.gradient(q[f].nodal(Kind::pressure))));
    sum[f].add(factor * parameters.viscosity, Field(space, Kind::velocity, laplacian.nodal(Kind::velocity)));
  }
}

Solution EulerSlice::solve(const Fields &rhs, const Fields &estimate, double weight)
{
  // Sponges and buoyancy are pointwise. They leave u = u0 - response × grad π', and θ' = θ0 - cooling × w.
  const double frequency_squared = parameters.reference.buoyancy_frequency_squared();
  const Nodal whole_theta = total(theta, estimate[3], Kind::velocity);
  const NodeCount n_nodes = whole_theta.size();
  NodalVector u = nodal_velocity(rhs);
  Nodal excess = rhs[3].nodal();
  NodalVector response{Nodal(n_nodes), Nodal(n_nodes)};
  Nodal cooling(n_nodes);
  for_each_index(n_nodes, [&](std::size_t i) {
    const double relaxation = weight * at_velocity[damping][i];
    const double kept = 1 / (1 + relaxation);
    const double kept_vertically = 1 / (1 + relaxation + weight * weight * frequency_squared * kept);
    excess[i] = kept * (excess[i] + relaxation * at_velocity[sponge_theta][i]);
    u[0][i] = kept * (u[0][i] + relaxation * at_velocity[sponge_u][i]);
    u[1][i] = kept_vertically * (u[1][i] + weight * g * excess[i] / at_velocity[theta][i]);
    response[0][i] = kept * weight * air::cp * whole_theta[i];
    response[1][i] = kept_vertically * weight * air::cp * whole_theta[i];
    cooling[i] = kept * weight * frequency_squared / g * at_velocity[theta][i];
  });

  Nodal pressure = estimate[0].nodal();
  Nodal forcing = rhs[0].nodal();
  const Nodal divergence = weighted_divergence(u);
  HelmholtzCoefficients helmholtz;
  helmholtz.a = tabulate(pressure.size(), [&](std::size_t i) {
    return at_pressure[mass_weight][i] / (r_over_cv * (at_pressure[exner][i] + pressure[i]));
  });
  for_each_index(forcing.size(),
                 [&](std::size_t i) { forcing[i] = helmholtz.a[i] * forcing[i] - weight * divergence[i]; });
  for (int d = 0; d < 2; ++d) {
    helmholtz.c[d][d] = tabulate(
        n_nodes, [&](std::size_t i) { return weight * at_velocity[mass_weight][i] * response[d][i]; });
    helmholtz.c[d][1 - d].assign(n_nodes, 0.);
  }
  const int iterations = solver.solve(helmholtz, weight, forcing, pressure);

  const NodalVector slope = operators.gradient(pressure);
  for_each_index(n_nodes, [&](std::size_t i) {
    u[0][i] -= response[0][i] * slope[0][i];
    u[1][i] -= response[1][i] * slope[1][i];
    excess[i] -= cooling[i] * u[1][i];
  });
  return {from_nodes(space, variables(), {&pressure, &u[0], &u[1], &excess}), iterations};
}

void EulerSlice::check(const Fields &q) const
{
  require_positive(space, Kind::pressure, total(exner, q[0], Kind::pressure), "the Exner pressure");
  require_positive(space, Kind::velocity, total(theta, q[3], Kind::velocity), "the potential temperature");
}

Nodal EulerSlice::density(const Fields &q) const
{
  const Nodal whole_exner = total(exner, q[0], Kind::pressure);
  const Nodal whole_theta = total(theta, q[3], Kind::pressure);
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
    const Nodal whole_exner = total(exner, q[0], Kind::pressure);
    const double missing = mean - operators.mean(Kind::pressure, rho);
    const Nodal slope =
        tabulate(rho.size(), [&](std::size_t i) { return rho[i] / (r_over_cv * whole_exner[i]); });
    q[0].add(missing / operators.mean(Kind::pressure, slope));
    deficit = iteration == 0 ? missing : deficit;
    if (std::abs(missing) < 1e-7 * mean)
      break;
  }
  return deficit / mean;
}

Nodal EulerSlice::wave_speed(const Fields &q) const
{
  const Nodal whole_exner = total(exner, q[0], Kind::velocity);
  const Nodal whole_theta = total(theta, q[3], Kind::velocity);
  return tabulate(whole_exner.size(), [&](std::size_t i) {
    return std::sqrt(air::cp * r_over_cv * whole_exner[i] * whole_theta[i]);
  });
}

NamedValues EulerSlice::invariants(const Fields &q) const
{
  const Nodal rho = density(q);
  const Nodal whole_exner = total(exner, q[0], Kind::pressure);
  const Nodal whole_theta = total(theta, q[3], Kind::pressure);
  const NodalVector u{q[1].nodal(Kind::pressure), q[2].nodal(Kind::pressure)};
  const Nodal energy = tabulate(rho.size(), [&](std::size_t i) {
    return rho[i] * ((u[0][i] * u[0][i] + u[1][i] * u[1][i]) / 2 + air::cv * whole_exner[i] * whole_theta[i] +
                     g * at_pressure[height][i]);
  });
  return {{"mass", operators.mean(Kind::pressure, rho)}, {"energy", operators.mean(Kind::pressure, energy)}};
}

std::vector<Product> EulerSlice::products(const Fields &q) const
{
  return {{"theta_perturbation", "K", "potential temperature minus that of the reference", "", q[3]},
          {"exner_perturbation", "1", "Exner pressure minus that of the reference", "", q[0]},
          {"u", "m s-1", "wind along the slice", "x_wind", q[1]},
          {"w", "m s-1", "upward wind", "upward_air_velocity", q[2]}};
}

std::vector<ExactValue> EulerSlice::exact_values(const Vector3 &point, double time) const
{
  if (!problem.has_exact_solution())
    return {};
  const SliceValues here = problem.state(point.x, point.y, time);
  return {{"theta", "theta_perturbation", here.theta_perturbation, here.theta_perturbation},
          {"u", "u", here.u, here.u},
          {"w", "w", here.w, here.w}};
}
} // namespace bora::internal
