#include "shallow_water/shallow_water.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"

namespace bora::internal
{
namespace
{
Coefficients sample_coriolis(const ShallowWaterProblem &problem, const Space &space, Kind nodes)
{
  return {space, nodes, 1,
          Coefficients::at_nodes(1, [&problem](const Chart &chart, const Reference<double> &at, double *f) {
            *f = problem.coriolis(Place::toward(chart.point(at)));
          })};
}

double initial_depth(const ShallowWaterProblem &problem, const Vector3 &point)
{
  const Place place = Place::toward(point);
  const double depth = problem.state(place, 0).surface_height - problem.orography(place);
  if (!(depth > 0))
    throw InputError(text("The initial depth is ", depth, " m at ", Domain::sphere().describe(point),
                          ". It must be positive: raise the surface or lower the orography."));
  return depth;
}

/// The share of the face pressure that a stage predicts from its estimated wind, if Coriolis's force turns
/// the wind by this @p angle (τf). The term is explicit, and in full would feed slow waves at steps of hours.
/// The share must not vary in space, or the force would cease to be a gradient.
double trust_in_estimate(double angle)
{
  constexpr double half_trusted = 0.15;
  return 1 / (1 + angle * angle / (half_trusted * half_trusted));
}
} // namespace

ShallowWater::ShallowWater(const ShallowWaterProblem &problem, double gravity, const Operators &operators,
                           const SolverParameters &solver_parameters, Timings &timings)
    : problem(problem), g(gravity), operators(operators), space(operators.space()),
      orography(
          space, Kind::pressure, 1,
          projected(space.max_degree(),
                    [&problem](const Vector3 &point) { return problem.orography(Place::toward(point)); })),
      coriolis(sample_coriolis(problem, space, Kind::velocity)),
      coriolis_at_depth(sample_coriolis(problem, space, Kind::pressure)),
      solver(
          operators, solver_parameters,
          [&problem, gravity](const Vector3 &point) {
            return TypicalCoefficients{1 / initial_depth(problem, point), gravity};
          },
          timings)
{
  for (const double f : coriolis[0])
    largest_coriolis = std::max(largest_coriolis, std::abs(f));
  largest_coriolis = space.communicator().max(largest_coriolis);
  if (space.velocity_excess() > 0)
    face_pressure.emplace(operators);
}

std::vector<Variable> ShallowWater::variables() const
{
  return {{"depth", {Kind::pressure}, 1e-3},
          {"u", {Kind::velocity, Role::first_component}, 1e-3},
          {"v", {Kind::velocity, Role::second_component}, 1e-3}};
}

Fields ShallowWater::initial_state() const
{
  Fields q = project(space, shapes_of(variables()),
                     [&](const Chart &chart, const Reference<double> &at, double *values) {
                       const ShallowWaterValues here = problem.state(Place::toward(chart.point(at)), 0);
                       const auto [u, v] = in_frame(here.wind, chart, at);
                       values[Var::h] = here.surface_height;
                       values[Var::u] = u;
                       values[Var::v] = v;
                     });
  add_ground(-1, q);
  return q;
}

void ShallowWater::reinit()
{
  orography.reinit();
  coriolis.reinit();
  coriolis_at_depth.reinit();
  solver.reinit();
  if (face_pressure)
    face_pressure->reinit();
}

Nodal ShallowWater::surface_height(const Field &depth) const
{
  Nodal height = depth.nodal();
  for_each_index(height.size(), [&](std::size_t i) { height[i] += orography[0][i]; });
  return height;
}

NodalVector ShallowWater::coriolis_force(const NodalVector &u, double factor) const
{
  const Nodal &f = coriolis[0];
  return {tabulate(f.size(), [&](std::size_t i) { return factor * f[i] * u[1][i]; }),
          tabulate(f.size(), [&](std::size_t i) { return -factor * f[i] * u[0][i]; })};
}

Fields ShallowWater::tendency(const Fields &q) const
{
  const Nodal surface = surface_height(q[Var::h]);
  const NodalVector u = nodal_velocity(q);
  Nodal dh = operators.divergence(u);
  for_each_index(dh.size(), [&](std::size_t i) { dh[i] *= orography[0][i] - surface[i]; });
  const NodalVector turning = coriolis_force(u, 1);
  NodalVector du = operators.gradient(surface);
  for (int c = 0; c < 2; ++c)
    for_each_index(u[0].size(), [&](std::size_t i) { du[c][i] = turning[c][i] - g * du[c][i]; });
  if (face_pressure)
    face_pressure->add_missing_push(turning, du);
  return from_nodes(space, variables(), {&dh, &du[0], &du[1]});
}

// With the weight τ, the estimated depth h̃ and the surface height η = h + b, a stage is
//
//     h + τ h̃ div u = r_h,        u + τ f k × u + τ g grad η = r_u.
//
// The second equation is pointwise in u. With M = (1 + τ f k ×)⁻¹ and u₀ = M r_u it gives
//
//     u = u₀ - τ g M grad η.                                               (1)
//
// Putting that into the first, over h̃, leaves the Helmholtz problem
//
//     η / h̃ - div(τ² g M grad η) = (r_h + b) / h̃ - τ div u₀.               (2)
//
// FacePressure adds its prediction to u₀, after M: turned by M, that push would do work on the wind.
Solution ShallowWater::solve(Fields rhs, const Fields &estimate, double tau)
{
  // M = ((m_diagonal, m_skew), (-m_skew, m_diagonal)) = ((1, τf), (-τf, 1)) / (1 + τ²f²).
  const NodeCount n_nodes = space.n_nodes(Kind::velocity);
  const Nodal &f = coriolis[0];
  const Nodal m_diagonal =
      tabulate(n_nodes, [&](std::size_t i) { return 1 / (1 + tau * tau * f[i] * f[i]); });
  const auto m_skew = [&](std::size_t i) { return tau * f[i] * m_diagonal[i]; };

  // u₀
  NodalVector u = nodal_velocity(rhs);
  for_each_index(n_nodes, [&](std::size_t i) {
    const double first = u[0][i];
    u[0][i] = m_diagonal[i] * first + m_skew(i) * u[1][i];
    u[1][i] = m_diagonal[i] * u[1][i] - m_skew(i) * first;
  });
  if (face_pressure)
    face_pressure->add_missing_push(
        coriolis_force(nodal_velocity(estimate), tau * trust_in_estimate(tau * largest_coriolis)), u);

  // (2), as a η - div(C grad η) = rhs_eta. The estimate is the first guess.
  const double least_depth = 1e-3; // m; an extrapolated depth may be negative.
  const Nodal &b = orography[0];
  const double tau_g = tau * g;
  Nodal eta = surface_height(estimate[Var::h]);
  HelmholtzCoefficients helmholtz;
  helmholtz.a = tabulate(eta.size(), [&](std::size_t i) { return 1 / std::max(eta[i] - b[i], least_depth); });
  helmholtz.c[0][0] = helmholtz.c[1][1] =
      tabulate(n_nodes, [&](std::size_t i) { return tau * tau_g * m_diagonal[i]; });
  helmholtz.c[0][1] = tabulate(n_nodes, [&](std::size_t i) { return tau * tau_g * m_skew(i); });
  helmholtz.c[1][0] = tabulate(n_nodes, [&](std::size_t i) { return -helmholtz.c[0][1][i]; });
  Nodal rhs_eta = surface_height(rhs[Var::h]);
  const Nodal div_u0 = operators.divergence(u);
  for_each_index(eta.size(),
                 [&](std::size_t i) { rhs_eta[i] = helmholtz.a[i] * rhs_eta[i] - tau * div_u0[i]; });
  const int iterations = solver.solve(helmholtz, tau, rhs_eta, eta);

  // (1)
  const NodalVector grad_eta = operators.gradient(eta);
  for_each_index(n_nodes, [&](std::size_t i) {
    u[0][i] -= tau_g * (m_diagonal[i] * grad_eta[0][i] + m_skew(i) * grad_eta[1][i]);
    u[1][i] -= tau_g * (m_diagonal[i] * grad_eta[1][i] - m_skew(i) * grad_eta[0][i]);
  });
  if (face_pressure)
    face_pressure->close_jumps(u);
  const Nodal h = tabulate(eta.size(), [&](std::size_t i) { return eta[i] - b[i]; });
  return {from_nodes(space, variables(), {&h, &u[0], &u[1]}), iterations};
}

void ShallowWater::check(const Fields &q) const
{
  require_positive(space, Kind::pressure, q[Var::h].nodal(), "the field 'depth'");
}

double ShallowWater::restore_mass(Fields &q, double mean) const
{
  // A uniform shift exerts no force.
  const double shift = mean - operators.mean(Kind::pressure, density(q));
  q[Var::h].add(shift);
  return shift / mean;
}

Nodal ShallowWater::wave_speed(const Fields &q) const
{
  const Nodal depth = q[Var::h].nodal(Kind::velocity);
  return tabulate(depth.size(), [&](std::size_t i) { return std::sqrt(g * std::abs(depth[i])); });
}

NamedValues ShallowWater::invariants(const Fields &q) const
{
  const Nodal h = q[Var::h].nodal();
  const NodalVector u = nodal_velocity(q);
  const Nodal vorticity = operators.curl(u);
  const Nodal h_at_u = q[Var::h].nodal(Kind::velocity);
  const auto own_part = [&](Kind nodes, const auto &value) {
    return operators.own_exact_integral(nodes, tabulate(space.n_nodes(nodes), value));
  };
  const std::vector<double> totals = sum_over_ranks(
      space.communicator(),
      {own_part(Kind::pressure, [&](std::size_t i) { return h[i]; }),
       own_part(Kind::velocity,
                [&](std::size_t i) { return h_at_u[i] * (u[0][i] * u[0][i] + u[1][i] * u[1][i]) / 2; }),
       own_part(Kind::pressure, [&](std::size_t i) { return g * h[i] * (h[i] / 2 + orography[0][i]); }),
       own_part(Kind::pressure, [&](std::size_t i) {
         const double absolute = vorticity[i] + coriolis_at_depth[0][i];
         return absolute * absolute / (2 * h[i]);
       })});
  const double area = operators.domain_area();
  return {{"mass", totals[0] / area},
          {"energy", (totals[1] + totals[2]) / area},
          {"enstrophy", totals[3] / area}};
}
} // namespace bora::internal
