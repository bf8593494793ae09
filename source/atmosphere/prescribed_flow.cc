#include "atmosphere/prescribed_flow.h"

namespace bora::internal
{
VolumeFields PrescribedFlow::wind_at(double time) const
{
  const Timings::Scope scope(timings, "trajectories");
  const Columns &columns = background.columns;
  const VerticalGrid &grid = columns.vertical();
  const AtmosphereProblem &problem = background.problem;
  VolumeFields wind = columns.sample({Role::first_component, Role::second_component},
                                     [&](const Columns::Site &site, double z, double *values) {
                                       const Wind here =
                                           site.to_frame(problem.state(site.location, z, time).wind);
                                       values[0] = here.u;
                                       values[1] = here.v;
                                     });
  VolumeField &rate = wind.emplace_back(columns.space(), grid.n_levels() + 1).fill(0);
  columns.for_each_site([&](const Columns::Site &site) {
    for (int k = 1; k < grid.n_levels(); ++k) {
      const double zeta = grid.flux_zeta[k];
      const AirValues here = problem.state(site.location, grid.height(zeta, site.ground), time);
      const Wind along = site.to_frame(here.wind);
      const auto slope = [&](int axis) {
        return as_numbers(&columns.slope_at(site.node / lanes, axis))[site.node % lanes];
      };
      const double uphill = along.u * slope(0) + along.v * slope(1);
      rate.at(site.node, k) = (here.w - (grid.height(zeta, uphill) - zeta)) / grid.stretch(zeta, site.ground);
    }
  });
  rate.fill_spare_lanes();
  return wind;
}

BasicStep<VolumeField> PrescribedFlow::advance(const BasicState<VolumeField> &state, double length)
{
  BasicStep<VolumeField> step;
  step.state.time = state.time + length;
  step.state.memory = state.memory;
  std::vector<const VolumeField *> tracers;
  for (const VolumeField &tracer : state.tracers)
    tracers.push_back(&tracer);
  if (!tracers.empty()) {
    const VolumeFields early = wind_at(state.time + 0.25 * length);
    const VolumeFields late = wind_at(state.time + 0.75 * length);
    const auto rate_of = [](const VolumeFields &wind) {
      return [&given = wind.back()](std::size_t c, Pack *const *, Pack *rate) {
        std::copy_n(given.column(c), given.n_levels(), rate);
      };
    };
    step.state.tracers = transport.carry(
        {{{early.data(), late.data()}, {0, 1}, length}, 0, rate_of(early), rate_of(late)}, tracers);
  }

  const Timings::Scope scope(timings, "pointwise terms");
  step.state.variables = background.sample([&](const Location &location, double z) {
    return background.problem.state(location, z, step.state.time);
  });
  AirVariables(step.state.variables).exner = AirVariables(state.variables).exner;
  AirVariables(step.state.variables).theta = AirVariables(state.variables).theta;
  return step;
}
} // namespace bora::internal
