#include "diagnostics/air_figures.h"

#include "output/air_column.h"

namespace bora::internal
{
namespace
{
/// Appends minus the least and the greatest of `value(i)` for each i below @p size, on this rank.
template <typename Value>
void add_extremes(std::vector<double> &largest, std::size_t size, const Value &value)
{
  Pack least = value(0);
  Pack greatest = least;
  for (std::size_t i = 1; i < size; ++i) {
    least = min(least, value(i));
    greatest = max(greatest, value(i));
  }
  largest.insert(largest.end(), {largest_lane(-least), largest_lane(greatest)});
}

std::vector<double> mountain_drag(const Operators &operators, const AirFields &air, const Nodal &exner)
{
  Nodal excess(exner.size());
  for (std::size_t i = 0; i < exner.size(); ++i) {
    const double perturbation = air.vertical->interpolate(&air.exner_perturbation.at(i, 0), 0, lanes);
    excess[i] = pressure_of(exner[i]) - pressure_of(exner[i] - perturbation);
  }
  std::vector<ExactSum> drag;
  for (const Nodal &slope : operators.gradient(air.ground.nodal()))
    drag.push_back(operators.own_exact_integral(
        Kind::pressure, tabulate(exner.size(), [&](std::size_t i) { return excess[i] * slope[i]; })));
  return sum_over_ranks(operators.space().communicator(), drag);
}
} // namespace

NamedValues air_figures(const Operators &operators, const AirFields &air)
{
  const Nodal exner = surface_exner(air);
  std::vector<double> largest;
  add_extremes(largest, exner.size() / lanes, [&](std::size_t i) { return as_packs(exner.data())[i]; });
  add_extremes(largest, air.u.size(),
               [&](std::size_t i) { return air.u[i] * air.u[i] + air.v[i] * air.v[i]; });
  for (const VolumeField *field : {&air.w, &air.theta_perturbation})
    add_extremes(largest, field->size(), [&](std::size_t i) { return (*field)[i]; });
  largest = operators.space().communicator().max(largest);

  NamedValues figures{{"surface_pressure_min", pressure_of(-largest[0])},
                      {"surface_pressure_max", pressure_of(largest[1])},
                      {"wind_max", std::sqrt(largest[3])},
                      {"w_min", -largest[4]},
                      {"w_max", largest[5]},
                      {"theta_min", -largest[6]},
                      {"theta_max", largest[7]}};
  if (!operators.space().domain().is_curved()) {
    const std::vector<double> drag = mountain_drag(operators, air, exner);
    figures.insert(figures.end(), {{"drag_x", drag[0]}, {"drag_y", drag[1]}});
  }
  return figures;
}
} // namespace bora::internal
