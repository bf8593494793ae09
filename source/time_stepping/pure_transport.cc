#include "time_stepping/pure_transport.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"
#include "transport/source_search.h"

namespace bora::internal
{
namespace
{
/// The longest arc (radians) of one Runge-Kutta step. Fourth order then errs by about 1e-6 of the way.
constexpr double longest_arc = 0.15;
constexpr double max_substeps = 1000;

/// The area on the unit sphere per reference area, at the @p n × @p n Gauss nodes that have these positions.
void areas_of(const CellPoints &positions, int n, CellValues &areas)
{
  static const auto derivatives = table_by_size(2, max_size, [](int size) {
    return mode_slopes(gauss(size).nodes, size) * gauss_to_modes(size, size);
  });
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < n; ++i) {
      Vector3 along_x;
      Vector3 along_y;
      for (int k = 0; k < n; ++k) {
        along_x = along_x + derivatives[n](i, k) * positions.point(j * n + k);
        along_y = along_y + derivatives[n](j, k) * positions.point(k * n + i);
      }
      areas[j * n + i] = dot(positions.point(j * n + i), cross(along_x, along_y));
    }
}

/// The area that the air came from, over the area that it fills now: the departure map's Jacobian.
Field compression(const Space &space, const Departures &departures)
{
  Field ratio(space, Kind::pressure);
  CellPoints arrivals{};
  CellPoints origins{};
  CellValues before;
  CellValues after;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int n = space.size(Kind::trajectory, cell);
    arrivals.set(space.chart(cell), gauss_grid(n));
    departures.load(cell, origins);
    for (int p = 0; p < gauss_grid(n).n_packs(); ++p)
      origins.set(p, arrivals.get(p) + origins.get(p));
    // Both areas come from the same polynomials, so a rotation gives exactly 1.
    areas_of(origins, n, before);
    areas_of(arrivals, n, after);
    for_each_index(n * n, [&](std::size_t node) { before[node] /= after[node]; });
    cell_to_modes(n, n - 1).apply(before.data(), before);
    std::copy_n(before.begin(), (n - 1) * (n - 1), ratio.cell(cell));
  }
  return ratio;
}
} // namespace

PureTransport::PureTransport(const PrescribedWind &equations, const Operators &operators,
                             const Transport &transport, Timings &timings)
    : equations(equations), space(operators.space()), transport(transport), timings(timings)
{
}

Departures PureTransport::trace(const State &state, double length) const
{
  const Timings::Scope scope(timings, "trajectories");
  const NodalVector u = nodal_velocity(state.variables);
  const Nodal squares =
      tabulate(u[0].size(), [&](std::size_t i) { return u[0][i] * u[0][i] + u[1][i] * u[1][i]; });
  const double arc =
      std::sqrt(space.communicator().max(own_maximum(squares))) * length / space.domain().scale();
  if (arc > longest_arc * max_substeps)
    throw NumericalError(text("the air goes round the sphere ", std::floor(arc / (2 * pi)), " times"));
  const auto flow = [this](double time) {
    return analytic_flow(space.domain(),
                         [this, time](const Vector3 &point) { return equations.velocity(point, time); });
  };
  return {space,
          flow,
          state.time + length,
          state.time,
          transport.parameters().trajectory_order,
          1 + static_cast<int>(arc / longest_arc)};
}

Step PureTransport::advance(const State &state, double length)
{
  const Departures departures = trace(state, length);
  FieldList fields = list_of({&state.tracers});
  fields.push_back(&state.variables[PrescribedWind::Var::rho]);
  Step step;
  step.state.tracers = transport.carry(departures, fields);

  const Timings::Scope scope(timings, "pointwise terms");
  Nodal density = step.state.tracers.back().nodal();
  step.state.tracers.pop_back();
  const Nodal ratio = compression(space, departures).nodal();
  for_each_index(density.size(), [&](std::size_t i) { density[i] *= ratio[i]; });
  step.state.time = state.time + length;
  step.state.variables = equations.state_at(step.state.time, density);
  step.state.memory = state.memory;
  return step;
}
} // namespace bora::internal
