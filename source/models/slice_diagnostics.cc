#include "models/slice_diagnostics.h"

#include "discretization/sites.h"
#include "discretization/worst_node.h"
#include "process/exact_sum.h"

namespace bora::internal
{
namespace
{
using Var = EulerSlice::Var;

constexpr double front_theta = -1;
constexpr int samples_per_face = 33;

double own_front(const Field &theta)
{
  const Space &space = theta.space();
  std::vector<Site> sites;
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int face = 0; face < n_faces; ++face) {
      const auto height = [&](const Reference<double> &at) { return space.chart(cell).position(at).y; };
      if (space.graph()[cell].faces[face].empty() && height(on_face(face, 0)) < 1e-6 * height({0, 0}))
        for (int i = 0; i < samples_per_face; ++i)
          sites.push_back({cell, on_face(face, 2. * i / (samples_per_face - 1) - 1)});
    }
  const std::vector<double> values = values_at({&theta}, sites).front();
  const auto x = [&](std::size_t s) { return space.chart(sites[s].cell).point(sites[s].at).x; };
  double front = 0;
  for (std::size_t s = 0; s < sites.size(); ++s) {
    if (values[s] <= front_theta)
      front = std::max(front, x(s));
    if (s % samples_per_face > 0 && (values[s - 1] <= front_theta) != (values[s] <= front_theta))
      front =
          std::max(front, x(s) + (x(s - 1) - x(s)) * (front_theta - values[s]) / (values[s - 1] - values[s]));
  }
  return front;
}
} // namespace

NamedValues slice_statistics(const Fields &variables)
{
  std::vector<double> largest;
  for (const Field *field : {&variables[Var::theta], &variables[Var::w]}) {
    const Nodal values = field->nodal();
    largest.push_back(own_maximum(tabulate(values.size(), [&](std::size_t i) { return -values[i]; })));
    largest.push_back(own_maximum(values));
  }
  largest.push_back(own_front(variables[Var::theta]));
  largest = variables.front().space().communicator().max(largest);
  return {{"theta_min", -largest[0]},
          {"theta_max", largest[1]},
          {"w_min", -largest[2]},
          {"w_max", largest[3]},
          {"front_position", largest[4]}};
}

double longest_viscous_step(const Operators &operators, double viscosity)
{
  // Power iteration for the Laplacian's largest eigenvalue, from values that depend on the place alone.
  const Space &space = operators.space();
  Field mode(space, Kind::pressure);
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const Vector3 centre = space.chart(cell).position<double>({0, 0});
    for (int k = 0; k < std::pow(space.size(Kind::pressure, cell), 2); ++k)
      mode.cell(cell)[k] = std::sin(1e3 * std::sin(centre.x + 3 * centre.y + k));
  }
  double eigenvalue = 0;
  for (int round = 0; round < 40; ++round) {
    const Field scaled = combine(1 / operators.rms(mode), mode, 0, mode);
    mode = Field(space, Kind::pressure, operators.divergence(operators.gradient(scaled.nodal())));
    eigenvalue = operators.rms(mode);
  }
  constexpr double stability_limit = 1.5; // Measured: the density current is stable at 1.5, and not at 2.2.
  return stability_limit / (viscosity * eigenvalue);
}

std::vector<double> momentum_flux(const Fields &variables, const SliceProblem &problem,
                                  const ReferenceAtmosphere &reference, const OutputGrid &grid)
{
  const Space &space = variables.front().space();
  const SiteFinder finder(space);
  const double spacing = (grid.columns.upper - grid.columns.lower) / grid.columns.size;
  std::vector<ExactSum> fluxes(grid.rows.size);
  for (unsigned row = 0; row < grid.rows.size; ++row) {
    const double z = grid.rows.centre(row);
    std::vector<Site> sites;
    std::vector<double> initial_winds;
    for (unsigned column = 0; column < grid.columns.size; ++column)
      if (const std::optional<Site> site = finder.find({grid.columns.centre(column), z, 0})) {
        sites.push_back(*site);
        initial_winds.push_back(problem.state(grid.columns.centre(column), z, 0).u);
      }
    const double mass = spacing * reference.density(z);
    const std::vector<std::vector<double>> wind = values_at({&variables[Var::u], &variables[Var::w]}, sites);
    for (std::size_t s = 0; s < sites.size(); ++s)
      fluxes[row] += (wind[0][s] - initial_winds[s]) * wind[1][s] * mass;
  }
  return sum_over_ranks(space.communicator(), std::move(fluxes));
}
} // namespace bora::internal
