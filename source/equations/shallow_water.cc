#include "equations/shallow_water.h"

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
                       values[0] = here.surface_height;
                       values[1] = u;
                       values[2] = v;
                     });
  q[0].add(-1, *ground());
  return q;
}

void ShallowWater::reinit()
{
  orography.reinit();
  coriolis.reinit();
  coriolis_at_depth.reinit();
  solver.reinit();
}

Nodal ShallowWater::surface_height(const Field &depth) const
{
  Nodal height = depth.nodal();
  for_each_index(height.size(), [&](std::size_t i) { height[i] += orography[0][i]; });
  return height;
}

Fields ShallowWater::tendency(const Fields &q) const
{
  const Nodal surface = surface_height(q[0]);
  const NodalVector u = nodal_velocity(q);
  Nodal dh = operators.divergence(u);
  for_each_index(dh.size(), [&](std::size_t i) { dh[i] *= orography[0][i] - surface[i]; });
  NodalVector du = operators.gradient(surface);
  for_each_index(u[0].size(), [&](std::size_t i) {
    du[0][i] = -g * du[0][i] + coriolis[0][i] * u[1][i];
    du[1][i] = -g * du[1][i] - coriolis[0][i] * u[0][i];
  });
  return from_nodes(space, variables(), {&dh, &du[0], &du[1]});
}

Solution ShallowWater::solve(const Fields &rhs, const Fields &estimate, double weight)
{
  // Coriolis's force turns and shortens any push on the wind by the matrix ((along, across), (-across,
  // along)).
  const NodeCount n_nodes = space.n_nodes(Kind::velocity);
  const Nodal &f = coriolis[0];
  const Nodal along =
      tabulate(n_nodes, [&](std::size_t i) { return 1 / (1 + weight * weight * f[i] * f[i]); });
  const auto across = [&](std::size_t i) { return weight * f[i] * along[i]; };
  NodalVector u = nodal_velocity(rhs);
  for_each_index(n_nodes, [&](std::size_t i) {
    const double first = u[0][i];
    u[0][i] = along[i] * first + across(i) * u[1][i];
    u[1][i] = along[i] * u[1][i] - across(i) * first;
  });

  // The unknown is the surface height, and the depth's equation is divided by the estimated depth.
  Nodal surface = surface_height(estimate[0]);
  Nodal forcing = surface_height(rhs[0]);
  const Nodal divergence = operators.divergence(u);
  HelmholtzCoefficients helmholtz;
  helmholtz.a = tabulate(surface.size(), [&](std::size_t i) {
    return 1 / std::max(surface[i] - orography[0][i], 1e-3); // An extrapolated depth may be negative.
  });
  for_each_index(forcing.size(),
                 [&](std::size_t i) { forcing[i] = helmholtz.a[i] * forcing[i] - weight * divergence[i]; });
  const double push = weight * g;
  helmholtz.c[0][0] = helmholtz.c[1][1] =
      tabulate(n_nodes, [&](std::size_t i) { return weight * push * along[i]; });
  helmholtz.c[0][1] = tabulate(n_nodes, [&](std::size_t i) { return weight * push * across(i); });
  helmholtz.c[1][0] = tabulate(n_nodes, [&](std::size_t i) { return -helmholtz.c[0][1][i]; });
  const int iterations = solver.solve(helmholtz, weight, forcing, surface);

  const NodalVector slope = operators.gradient(surface);
  for_each_index(n_nodes, [&](std::size_t i) {
    u[0][i] -= push * (along[i] * slope[0][i] + across(i) * slope[1][i]);
    u[1][i] -= push * (along[i] * slope[1][i] - across(i) * slope[0][i]);
  });
  const Nodal depth = tabulate(surface.size(), [&](std::size_t i) { return surface[i] - orography[0][i]; });
  return {from_nodes(space, variables(), {&depth, &u[0], &u[1]}), iterations};
}

void ShallowWater::check(const Fields &q) const
{
  require_positive(space, Kind::pressure, q[0].nodal(), "the field 'depth'");
}

double ShallowWater::restore_mass(Fields &q, double mean) const
{
  // A uniform shift exerts no force.
  const double shift = mean - operators.mean(Kind::pressure, density(q));
  q[0].add(shift);
  return shift / mean;
}

Nodal ShallowWater::wave_speed(const Fields &q) const
{
  const Nodal depth = q[0].nodal(Kind::velocity);
  return tabulate(depth.size(), [&](std::size_t i) { return std::sqrt(g * std::abs(depth[i])); });
}

NamedValues ShallowWater::invariants(const Fields &q) const
{
  const Nodal h = q[0].nodal();
  const NodalVector u = nodal_velocity(q);
  const Nodal vorticity = operators.curl(u);
  const Nodal h_at_u = q[0].nodal(Kind::velocity);
  const auto own_part = [&](Kind nodes, const auto &value) {
    return operators.own_integral(nodes, tabulate(space.n_nodes(nodes), value)) / operators.domain_area();
  };
  const std::vector<double> means = space.communicator().sum(
      {own_part(Kind::pressure, [&](std::size_t i) { return h[i]; }),
       own_part(Kind::velocity,
                [&](std::size_t i) { return h_at_u[i] * (u[0][i] * u[0][i] + u[1][i] * u[1][i]) / 2; }) +
           own_part(Kind::pressure, [&](std::size_t i) { return g * h[i] * (h[i] / 2 + orography[0][i]); }),
       own_part(Kind::pressure, [&](std::size_t i) {
         const double absolute = vorticity[i] + coriolis_at_depth[0][i];
         return absolute * absolute / (2 * h[i]);
       })});
  return {{"mass", means[0]}, {"energy", means[1]}, {"enstrophy", means[2]}};
}

std::vector<Product> ShallowWater::products(const Fields &q) const
{
  const NodalVector u = nodal_velocity(q);
  return {{"depth", "m", "fluid depth", "", q[0]},
          {"surface_height", "m", "height of the free surface", "", combine(1, q[0], 1, *ground())},
          {"u", "m s-1", "eastward wind", "eastward_wind", q[1]},
          {"v", "m s-1", "northward wind", "northward_wind", q[2]},
          {"vorticity", "s-1", "relative vorticity", "atmosphere_upward_relative_vorticity",
           Field(space, Kind::pressure, operators.curl(u))},
          {"divergence", "s-1", "divergence of the wind", "divergence_of_wind",
           Field(space, Kind::pressure, operators.divergence(u))}};
}

std::vector<ExactValue> ShallowWater::exact_values(const Vector3 &point, double time) const
{
  if (!problem.has_exact_solution())
    return {};
  const Place place = Place::toward(point);
  return shallow_water_values(problem.state(place, time), problem.orography(place));
}

std::vector<ExactValue> shallow_water_values(const ShallowWaterValues &truth, double orography)
{
  return {{"h", "surface_height", truth.surface_height, truth.surface_height - orography},
          {"u", "u", truth.wind.u, truth.wind.u},
          {"v", "v", truth.wind.v, truth.wind.v}};
}
} // namespace bora::internal
