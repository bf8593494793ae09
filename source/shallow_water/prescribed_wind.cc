#include "shallow_water/prescribed_wind.h"

#include "discretization/worst_node.h"

namespace bora::internal
{
namespace
{
void sample_place(const Chart &chart, const Reference<double> &at, double *values)
{
  const Place place = Place::toward(chart.point(at));
  const std::array<double, 2> east = in_frame({1, 0}, chart, at);
  values[0] = place.longitude;
  values[1] = place.latitude;
  values[2] = east[0];
  values[3] = east[1];
}
} // namespace

PrescribedWind::PrescribedWind(const PrescribedWindProblem &problem, const Operators &operators)
    : problem(problem), operators(operators), space(operators.space()),
      places(space, Kind::velocity, 4, Coefficients::at_nodes(4, sample_place))
{
}

std::vector<Variable> PrescribedWind::variables() const
{
  // The wind is exact at any degree, so its floor keeps it from asking for one.
  constexpr double ignored = 1e100;
  return {{"density", {Kind::pressure}, 1e-2},
          {"u", {Kind::velocity, Role::first_component}, ignored},
          {"v", {Kind::velocity, Role::second_component}, ignored}};
}

Fields PrescribedWind::initial_state() const
{
  return state_at(0, Nodal(space.n_nodes(Kind::pressure), 1.));
}

Fields PrescribedWind::state_at(double time, const Nodal &density) const
{
  Nodal u(space.n_nodes(Kind::velocity));
  Nodal v(u.size());
  space.communicator().fail_together([&] {
    for (std::size_t i = 0; i < u.size(); ++i) {
      const Wind wind = problem.wind({places[0][i], places[1][i]}, time);
      u[i] = wind.u * places[2][i] - wind.v * places[3][i];
      v[i] = wind.u * places[3][i] + wind.v * places[2][i];
    }
  });
  return from_nodes(space, variables(), {&density, &u, &v});
}

Vector3 PrescribedWind::velocity(const Vector3 &point, double time) const
{
  const Place place = Place::toward(point);
  const Wind wind = problem.wind(place, time);
  const Vector3 along_parallel{-point.y, point.x, 0};
  const Vector3 east = norm(along_parallel) > 0 ? normalized(along_parallel) : place.east();
  return wind.u * east + wind.v * cross(point, east);
}

void PrescribedWind::check(const Fields &q) const
{
  require_positive(space, Kind::pressure, density(q), "the field 'density'");
}

double PrescribedWind::restore_mass(Fields &q, double mean) const
{
  const double change = mean / operators.mean(Kind::pressure, density(q)) - 1;
  q[Var::rho].add(change, q[Var::rho]);
  return change;
}

Nodal PrescribedWind::wave_speed(const Fields & /*q*/) const
{
  Nodal none(space.n_nodes(Kind::velocity), 0.);
  return none;
}

NamedValues PrescribedWind::invariants(const Fields &q) const
{
  return {{"mass", operators.mean(Kind::pressure, density(q))}};
}
} // namespace bora::internal
