#include "physics/physics.h"

#include <bora/base/errors.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr double kappa = air::gas_constant / air::cp;
static_assert(air::cv / air::gas_constant == 2.5, "Powers of the Exner pressure are taken by square roots.");

/// What is known of a column's site. East and north have two components each, in the cell's frame.
enum Component
{
  longitude,
  latitude,
  box_x,
  box_y,
  land_fraction,
  surface_temperature, ///< Zero if there is none.
  east,
  north = east + 2,
  n_components = north + 2
};

/// @p demanding_scheme names a scheme that needs the surface temperature, if any does.
Coefficients::CellSampler site_sampler(const Domain &domain, const AtmosphereProblem &problem,
                                       const std::string &demanding_scheme)
{
  const auto sample = [&problem, domain, demanding_scheme](const Chart &chart, const Reference<double> &at,
                                                           double *values) {
    const Location location = domain.location(chart.point(at));
    values[longitude] = location.place.longitude;
    values[latitude] = location.place.latitude;
    values[box_x] = location.x;
    values[box_y] = location.y;
    values[land_fraction] = std::clamp(problem.land_fraction(location), 0., 1.);
    values[surface_temperature] = problem.surface_temperature(location).value_or(0);
    if (!(values[surface_temperature] > 0) && !demanding_scheme.empty())
      throw InputError(text("The scheme ", demanding_scheme, " needs a surface temperature above 0 K, which ",
                            "this case does not give. Remove the scheme from Physics/Schemes."));
    std::copy_n(in_frame({1, 0}, chart, at).begin(), 2, values + east);
    std::copy_n(in_frame({0, 1}, chart, at).begin(), 2, values + north);
  };
  return Coefficients::at_nodes(n_components, sample);
}

std::string scheme_with_surface_temperature(const PhysicsParameters &parameters)
{
  for (const auto &[name, scheme] : parameters.schemes.chosen())
    if (scheme->needs_surface_temperature())
      return name;
  return {};
}

void copy_lane(const Pack *packs, int lane, Profile &profile)
{
  const double *values = as_numbers(packs) + lane;
  for (std::size_t k = 0; k < profile.size(); ++k)
    profile[k] = values[k * lanes];
}

void set_lane(const Profile &profile, int lane, Pack *packs, std::size_t n_levels)
{
  if (profile.size() != n_levels)
    throw std::logic_error("A scheme of Physics/Schemes changed the number of levels in a profile.");
  double *values = as_numbers(packs) + lane;
  for (std::size_t k = 0; k < n_levels; ++k)
    values[k * lanes] = profile[k];
}
} // namespace

/// One step's work. It converts a pack of columns at once, and shows the schemes one lane after another.
class Physics::Sweep
{
public:
  Sweep(const Physics &physics, const PhysicsInput &input, VolumeField *tracers, double time, double step)
      : physics(physics), input(input), step(step), n(physics.vertical.n_levels())
  {
    for (Array<Pack> *packs : {&z, &thickness, &density, &pressure, &theta, &u, &v, &total_water, &gas_theta,
                               &new_theta, &new_u, &new_v})
      packs->resize(n);
    for (Profile *profile : {&column.z, &column.thickness, &column.density, &column.exner, &column.pressure,
                             &column.w, &state.theta, &state.u, &state.v})
      profile->resize(n);
    column.divergence.resize(physics.reads_divergence ? n : 0);
    column.time = time;
    column.gravity = physics.gravity;
    column.has_moist_heat_capacities = physics.has_moist_heat_capacities;
    for (const auto &[name, index] : physics.used_tracers) {
      state.tracers[name].resize(n);
      tracer_fields.push_back(&tracers[index]);
      if (physics.is_moist && is_water_name(name))
        (name == "vapour" ? vapour_fields : liquid_fields).push_back(&tracers[index]);
    }
  }

  /// Works on the columns over pack number @p c of a Nodal array.
  void advance(std::size_t c, PhysicsChange &change)
  {
    convert(c);
    for (int lane = 0; lane < lanes; ++lane) {
      load(c, lane);
      for (const ColumnPhysics *scheme : physics.schemes)
        scheme->advance(column, step, state);
      store(c, lane, change);
    }
    convert_back(c, change);
  }

private:
  static Pack sum(const std::vector<const VolumeField *> &fields, std::size_t i)
  {
    Pack total(0.);
    for (const VolumeField *field : fields)
      total += (*field)[i];
    return total;
  }

  Pack site(int component, std::size_t c) const { return as_packs(physics.sites[component].data())[c]; }

  void convert(std::size_t c)
  {
    const VerticalGrid &grid = physics.vertical;
    const Pack ground = as_packs(input.ground.data())[c];
    for (int k = 0; k < n; ++k) {
      const std::size_t i = c * n + k;
      z[k] = grid.height(grid.zeta[k], ground);
      thickness[k] = grid.weights[k] * grid.stretch(grid.zeta[k], ground);
      const Pack vapour = sum(vapour_fields, i);
      total_water[k] = vapour + sum(liquid_fields, i);
      gas_theta[k] = input.density_theta[i] * (1. + total_water[k]);
      theta[k] = physics.is_moist ? gas_theta[k] / (1. + vapour * (1 / water::epsilon)) : gas_theta[k];
      const Pack exner = input.exner[i];
      const Pack pressure_over_exner = air::surface_pressure * exner * exner * sqrt(exner);
      pressure[k] = pressure_over_exner * exner;
      density[k] = pressure_over_exner / (air::gas_constant * gas_theta[k]);
      u[k] = site(east, c) * input.u[i] + site(east + 1, c) * input.v[i];
      v[k] = site(north, c) * input.u[i] + site(north + 1, c) * input.v[i];
    }
    const Pack exner =
        input.exner[c * n] + physics.gravity * (z[0] - ground) / (air::cp * input.density_theta[c * n]);
    surface_pressure = air::surface_pressure * exner * exner * exner * sqrt(exner);
  }

  void load(std::size_t c, int lane)
  {
    const std::size_t node = c * lanes + lane;
    const Coefficients &sites = physics.sites;
    column.location = {
        {sites[longitude][node], sites[latitude][node]}, sites[box_x][node], sites[box_y][node]};
    column.ground = input.ground[node];
    column.land_fraction = sites[land_fraction][node];
    const double temperature = sites[surface_temperature][node];
    column.surface_temperature = temperature > 0 ? std::optional(temperature) : std::nullopt;
    column.surface_pressure = as_numbers(&surface_pressure)[lane];
    copy_lane(z.data(), lane, column.z);
    copy_lane(thickness.data(), lane, column.thickness);
    copy_lane(density.data(), lane, column.density);
    copy_lane(input.exner.column(c), lane, column.exner);
    copy_lane(pressure.data(), lane, column.pressure);
    copy_lane(input.w.column(c), lane, column.w);
    if (physics.reads_divergence)
      copy_lane(input.divergence->column(c), lane, column.divergence);

    copy_lane(theta.data(), lane, state.theta);
    copy_lane(u.data(), lane, state.u);
    copy_lane(v.data(), lane, state.v);
    auto field = tracer_fields.begin();
    for (auto &[name, profile] : state.tracers)
      copy_lane((*field++)->column(c), lane, profile);
    state.precipitation = state.evaporation = 0;
  }

  void store(std::size_t c, int lane, PhysicsChange &change)
  {
    set_lane(state.theta, lane, new_theta.data(), n);
    set_lane(state.u, lane, new_u.data(), n);
    set_lane(state.v, lane, new_v.data(), n);
    if (state.tracers.size() != tracer_fields.size())
      throw std::logic_error("A scheme of Physics/Schemes uses a tracer that its tracers() does not list.");
    auto field = tracer_fields.begin();
    for (const auto &[name, profile] : state.tracers)
      set_lane(profile, lane, (*field++)->column(c), n);
    change.precipitation[c * lanes + lane] = state.precipitation;
    change.evaporation[c * lanes + lane] = state.evaporation;
  }

  void convert_back(std::size_t c, PhysicsChange &change) const
  {
    for (int k = 0; k < n; ++k) {
      const std::size_t i = c * n + k;
      const Pack du = new_u[k] - u[k];
      const Pack dv = new_v[k] - v[k];
      change.u[i] = site(east, c) * du + site(north, c) * dv;
      change.v[i] = site(east + 1, c) * du + site(north + 1, c) * dv;

      Pack growth = new_theta[k] / theta[k]; // Of gas_theta.
      Pack lightening(1.);
      if (physics.is_moist) {
        const Pack vapour = sum(vapour_fields, i);
        const Pack liquid = sum(liquid_fields, i);
        growth = new_theta[k] * (1. + vapour * (1 / water::epsilon)) / gas_theta[k];
        lightening = (1. + total_water[k]) / (1. + (vapour + liquid));
        if (physics.has_moist_heat_capacities)
          growth *= moist_compression(vapour, liquid, growth - 1. - step * (*input.divergence)[i]);
      }
      change.density_theta[i] = input.density_theta[i] * (growth * lightening - 1.);
      change.exner[i] = any(growth != Pack(1.))
                            ? input.exner[i] * (exp(air::gas_constant / air::cv * log(growth)) - 1.)
                            : Pack(0.);
    }
  }

  /**
   * The factor on θ that moist heat capacities bring (Bryan and Fritsch 2002). θ is defined with the dry κ,
   * so in moist air d ln θ = (Rm/cpm - κ) d ln p. The pressure rises by cpm/cvm times the @p compression:
   * the heating at fixed density, less the step's expansion.
   */
  static Pack moist_compression(const Pack &vapour, const Pack &liquid, const Pack &compression)
  {
    const Pack gas_constant = air::gas_constant + water::gas_constant * vapour;
    const Pack cp = water::moist_cp(vapour, liquid);
    return 1. + (gas_constant - kappa * cp) / (cp - gas_constant) * compression;
  }

  const Physics &physics;
  const PhysicsInput &input;
  double step;
  int n;
  std::vector<VolumeField *> tracer_fields; ///< In the order of ColumnState::tracers.
  std::vector<const VolumeField *> vapour_fields, liquid_fields;

  Array<Pack> z, thickness, density, pressure, theta, u, v, total_water;
  Array<Pack> gas_theta; ///< θ (1 + vapour/ε), which the gas law ties to Π at a fixed dry density.
  Array<Pack> new_theta, new_u, new_v;
  Pack surface_pressure;
  Column column;
  ColumnState state;
};

Physics::Physics(const PhysicsParameters &parameters, const Space &space, const VerticalGrid &vertical,
                 const AtmosphereProblem &problem, double gravity,
                 const std::vector<std::string> &tracer_names)
    : space(space), vertical(vertical), gravity(gravity), is_moist(parameters.is_moist()),
      has_moist_heat_capacities(is_moist &&
                                parameters.heat_capacities == PhysicsParameters::HeatCapacities::moist),
      reads_divergence(has_moist_heat_capacities),
      sites(space, Kind::pressure, n_components,
            site_sampler(space.domain(), problem, scheme_with_surface_temperature(parameters)))
{
  for (const auto &[name, scheme] : parameters.schemes.chosen()) {
    schemes.push_back(scheme);
    reads_divergence = reads_divergence || scheme->needs_divergence();
  }
  const std::vector<std::string> needed = parameters.tracers();
  for (int t = 0; t < static_cast<int>(tracer_names.size()); ++t)
    if ((is_moist && is_water_name(tracer_names[t])) ||
        std::find(needed.begin(), needed.end(), tracer_names[t]) != needed.end())
      used_tracers[tracer_names[t]] = t;
}

PhysicsChange Physics::advance(const PhysicsInput &air, VolumeField *tracers, double time, double step) const
{
  if (reads_divergence && air.divergence == nullptr)
    throw std::logic_error("Physics needs the divergence.");
  const int n = vertical.n_levels();
  PhysicsChange change{{space, n},
                       {space, n},
                       {space, n, Role::first_component},
                       {space, n, Role::second_component},
                       Nodal(air.ground.size()),
                       Nodal(air.ground.size())};
  space.communicator().fail_together([&] {
    Sweep sweep(*this, air, tracers, time, step);
    for (std::size_t c = 0; c < air.exner.n_columns(); ++c)
      sweep.advance(c, change);
  });
  return change;
}
} // namespace bora::internal
