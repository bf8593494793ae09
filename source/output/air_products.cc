#include "output/air_products.h"

#include "output/air_variables.h"

namespace bora::internal
{
std::vector<Product> air_products(const AirFields &air, int level)
{
  using namespace quantity;
  const Space &space = air.ground.space();
  const auto at_nodes = [&](const auto &value, Role role = Role::scalar) {
    return Field(space, Kind::pressure, tabulate(space.n_nodes(Kind::pressure), value), role);
  };
  const auto on_level = [&](const VolumeField &field, Role role = Role::scalar) {
    return at_nodes([&](std::size_t i) { return field.at(i, level); }, role);
  };
  const Nodal ground_heights = air.ground.nodal();
  const Nodal ground_exner = surface_exner(air);

  std::vector<Product> products;
  const auto add = [&](int index, Field field) {
    const FieldVariable named = air_variables(air, {index}).front().description;
    products.push_back({named.name, named.units, named.long_name, named.standard_name, std::move(field)});
  };
  products.push_back({"z", "m", "height above sea level", "altitude", at_nodes([&](std::size_t i) {
                        return air.vertical->height(air.vertical->zeta[level], ground_heights[i]);
                      })});
  add(pressure, at_nodes([&](std::size_t i) { return pressure_of(air.exner.at(i, level)); }));
  add(temperature, at_nodes([&](std::size_t i) { return air.theta.at(i, level) * air.exner.at(i, level); }));
  add(theta_perturbation, on_level(air.theta_perturbation));
  add(exner_perturbation, on_level(air.exner_perturbation));
  add(u, on_level(air.u, Role::first_component));
  add(v, on_level(air.v, Role::second_component));
  add(w, on_level(air.w));
  add(vorticity, on_level(air.vorticity));
  for (const AirFields::Tracer &tracer : air.tracers)
    products.push_back({tracer.name, tracer.units, "tracer " + tracer.name, "", on_level(tracer.values)});
  add(ground, air.ground);
  add(surface_pressure, at_nodes([&](std::size_t i) { return pressure_of(ground_exner[i]); }));
  if (air.precipitation)
    add(precipitation, *air.precipitation);
  return products;
}
} // namespace bora::internal
