#include "equations/forced_equations.h"

namespace bora::internal
{
namespace
{
/// What is known of a node: longitude and latitude or x and z, and on the sphere the two components, in the
/// cell's frame, of the unit vectors toward east and north.
enum Component
{
  first_coordinate,
  second_coordinate,
  east,
  north = east + 2,
  n_components = north + 2
};

void describe_node(const Chart &chart, const Reference<double> &at, double *values)
{
  const Vector3 point = chart.point(at);
  const Place place = Place::toward(point);
  values[first_coordinate] = chart.is_curved() ? place.longitude : point.x;
  values[second_coordinate] = chart.is_curved() ? place.latitude : point.y;
  const std::array<Vector3, 2> frame = chart.frame(at);
  for (int axis = 0; axis < 2; ++axis) {
    values[east + axis] = dot(place.east(), frame[axis]);
    values[north + axis] = dot(place.north(), frame[axis]);
  }
}
} // namespace

ForcingTerms::ForcingTerms(const Space &space, std::vector<const Forcing *> forcings)
    : space(space), forcings(std::move(forcings)),
      nodes(space, Kind::velocity, n_components, Coefficients::at_nodes(n_components, describe_node))
{
}

void ForcingTerms::add(const Equations &equations, const Fields &q, double time, double factor,
                       Fields &sum) const
{
  Nodals values;
  for (const Field &field : q)
    values.push_back(field.nodal(Kind::velocity));
  const std::optional<Field> orography = equations.ground();
  const Nodal ground = orography ? orography->nodal(Kind::velocity) : Nodal();
  Nodals rates(q.size(), Nodal(space.n_nodes(Kind::velocity), 0.));
  space.communicator().fail_together([&] {
    for (const Forcing *forcing : forcings)
      if (const auto *of_water = dynamic_cast<const ShallowWaterForcing *>(forcing))
        add_rates(*of_water, time, values, ground, rates);
      else
        add_rates(dynamic_cast<const SliceForcing &>(*forcing), time, values, rates);
  });
  for (std::size_t f = 0; f < q.size(); ++f) {
    const Field rate(space, Kind::velocity, rates[f]);
    sum[f].add(factor, q[f].kind() == Kind::velocity
                           ? rate
                           : Field(space, Kind::pressure, rate.nodal(Kind::pressure)));
  }
}

void ForcingTerms::add_rates(const ShallowWaterForcing &forcing, double time, const Nodals &q,
                             const Nodal &ground, Nodals &rates) const
{
  for (std::size_t i = 0; i < ground.size(); ++i) {
    const auto along = [&](int axis) { return nodes[axis][i] * q[1][i] + nodes[axis + 1][i] * q[2][i]; };
    const ShallowWaterValues rate =
        forcing.rates({nodes[first_coordinate][i], nodes[second_coordinate][i]}, time,
                      {q[0][i] + ground[i], {along(east), along(north)}}, q[0][i]);
    rates[0][i] += rate.surface_height;
    for (int axis = 0; axis < 2; ++axis)
      rates[1 + axis][i] += rate.wind.u * nodes[east + axis][i] + rate.wind.v * nodes[north + axis][i];
  }
}

void ForcingTerms::add_rates(const SliceForcing &forcing, double time, const Nodals &q, Nodals &rates) const
{
  for (std::size_t i = 0; i < q[0].size(); ++i) {
    const SliceValues rate = forcing.rates(nodes[first_coordinate][i], nodes[second_coordinate][i], time,
                                           {q[0][i], q[1][i], q[2][i], q[3][i]});
    rates[0][i] += rate.exner_perturbation;
    rates[1][i] += rate.u;
    rates[2][i] += rate.w;
    rates[3][i] += rate.theta_perturbation;
  }
}
} // namespace bora::internal
