#include "diagnostics/air_figures.h"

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

std::vector<double> mountain_drag(const Operators &operators, const AirFields &air, const Nodal &pressure)
{
  const VolumeField &departure = air["exner_perturbation"];
  Nodal excess(pressure.size());
  for (std::size_t i = 0; i < excess.size(); ++i) {
    constexpr double kappa = air::gas_constant / air::cp;
    const double share = air.vertical().interpolate(&departure.at(i, 0), 0, lanes) /
                         std::pow(pressure[i] / air::surface_pressure, kappa);
    excess[i] = -pressure[i] * std::expm1(std::log1p(-share) / kappa);
  }
  std::vector<ExactSum> drag;
  for (const Nodal &slope : operators.gradient(air.columns().ground()))
    drag.push_back(operators.own_exact_integral(
        Kind::pressure, tabulate(excess.size(), [&](std::size_t i) { return excess[i] * slope[i]; })));
  return sum_over_ranks(operators.space().communicator(), drag);
}
} // namespace

Range own_range_at_nodes(const VolumeField &field)
{
  std::vector<double> largest;
  add_extremes(largest, field.size(), [&](std::size_t i) { return field[i]; });
  return {-largest[0], largest[1]};
}

Range range_at_nodes(const VolumeField &field)
{
  const Range own = own_range_at_nodes(field);
  const std::vector<double> largest = field.space().communicator().max({-own.lowest, own.highest});
  return {-largest[0], largest[1]};
}

NamedValues air_figures(const Operators &operators, const AirFields &air)
{
  const VolumeField &pressure = air["surface_pressure"];
  const AirVariables q(air.state.variables);
  std::vector<double> largest;
  add_extremes(largest, pressure.size(), [&](std::size_t i) { return pressure[i]; });
  add_extremes(largest, q.u.size(), [&](std::size_t i) { return q.u[i] * q.u[i] + q.v[i] * q.v[i]; });
  for (const VolumeField *field : {&q.w, &air["theta_perturbation"]})
    add_extremes(largest, field->size(), [&](std::size_t i) { return (*field)[i]; });
  largest = operators.space().communicator().max(largest);

  NamedValues figures{{"surface_pressure_min", -largest[0]},
                      {"surface_pressure_max", largest[1]},
                      {"wind_max", std::sqrt(largest[3])},
                      {"w_min", -largest[4]},
                      {"w_max", largest[5]},
                      {"theta_min", -largest[6]},
                      {"theta_max", largest[7]}};
  if (!operators.space().domain().is_curved()) {
    const std::vector<double> drag = mountain_drag(operators, air, pressure.nodal(0));
    figures.insert(figures.end(), {{"drag_x", drag[0]}, {"drag_y", drag[1]}});
  }
  return figures;
}
} // namespace bora::internal
