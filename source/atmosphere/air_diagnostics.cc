#include "atmosphere/air_diagnostics.h"

#include "fields/frame_position.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
AbsoluteNorms error_norms(const Columns &columns, const std::string &name, const VolumeField &found,
                          const VolumeField &exact)
{
  std::array<Pack, 2> largest{0., 0.};
  const std::vector<double> sums = columns.sums<5>([&](std::size_t c, int k, std::size_t i) {
    const Pack error = abs(found[i] - exact[i]);
    const Pack size = abs(exact[i]);
    const Pack weight = columns.thickness(c, k);
    largest = {max(largest[0], error), max(largest[1], size)};
    return std::array{weight * error, weight * size, weight * error * error, weight * size * size, weight};
  });
  const std::vector<double> maxima =
      columns.space().communicator().max({largest_lane(largest[0]), largest_lane(largest[1])});
  return {name,
          {sums[0] / sums[4], std::sqrt(sums[2] / sums[4]), maxima[0]},
          {sums[1] / sums[4], std::sqrt(sums[3] / sums[4]), maxima[1]}};
}

/// Turns u and v from the cells' frames to east and north.
void turn_to_east(const Columns &columns, VolumeFields &variables)
{
  const AirVariables q(variables);
  columns.for_each_site([&](const Columns::Site &site) {
    for (int k = 0; k < columns.n_levels(); ++k) {
      const Wind wind = site.from_frame(q.u.at(site.node, k), q.v.at(site.node, k));
      q.u.at(site.node, k) = wind.u;
      q.v.at(site.node, k) = wind.v;
    }
  });
  q.u.fill_spare_lanes();
  q.v.fill_spare_lanes();
}
} // namespace

AirCourantRates courant_rates(const Background &background, const AirState &state)
{
  // As in the paper, a speed is compared with the cell's width over the degree.
  const Columns &columns = background.columns;
  const Operators &operators = columns.operators();
  const VerticalGrid &grid = columns.vertical();
  const AirVariables q(state.variables);
  const Wind frame = FramePosition(state.memory).wind();
  std::vector<double> inverse_spacings;
  for (int k = 0; k < grid.n_levels(); ++k)
    inverse_spacings.push_back((grid.layer_size - 1) / (2 * grid.half_thickness(k / grid.layer_size)));

  std::array<Pack, 4> largest{0., 0., 0., 0.}; // Those of sound are squared.
  for (const Space::Batch &batch : columns.space().batches())
    for (int node = 0; node < (batch.degree + 1) * (batch.degree + 1); ++node) {
      const std::size_t c = batch.start(Kind::pressure) / lanes + node;
      const Pack scale = batch.degree / 2. / pack_of(operators.area(Kind::velocity), c);
      std::array<Pack, 4> metric;
      for (int j = 0; j < 4; ++j)
        metric[j] = scale * pack_of(operators.flux_metric(j / 2, j % 2), c);
      const Pack densest =
          max(metric[0] * metric[0] + metric[1] * metric[1], metric[2] * metric[2] + metric[3] * metric[3]);
      for (int k = 0; k < grid.n_levels(); ++k) {
        const std::size_t i = c * grid.n_levels() + k;
        const Pack sound =
            air::cp * r_over_cv * (background.exner[i] + q.exner[i]) * (background.theta[i] + q.theta[i]);
        const Pack upward = inverse_spacings[k] / columns.stretch(c, k);
        const Pack u = q.u[i] - frame.u;
        const Pack v = q.v[i] - frame.v;
        largest[0] =
            max(largest[0], max(abs(metric[0] * u + metric[1] * v), abs(metric[2] * u + metric[3] * v)));
        largest[1] = max(largest[1], sound * densest);
        largest[2] = max(largest[2], upward * abs(q.w[i] - columns.along_level(c, k, q.u[i], q.v[i])));
        largest[3] = max(largest[3], sound * upward * upward);
      }
    }
  const std::vector<double> all =
      columns.space().communicator().max({largest_lane(largest[0]), largest_lane(largest[1]),
                                          largest_lane(largest[2]), largest_lane(largest[3])});
  return {{all[0], std::sqrt(all[1])}, {all[2], std::sqrt(all[3])}};
}

double root_mean_square(const Columns &columns, const VolumeField &field)
{
  const std::vector<double> sums = columns.sums<2>([&](std::size_t c, int k, std::size_t i) {
    return std::array{columns.thickness(c, k) * field[i] * field[i], columns.thickness(c, k)};
  });
  return std::sqrt(sums[0] / sums[1]);
}

NamedValues air_invariants(const Background &background, const AirTracers &tracers, const AirState &state)
{
  const Columns &columns = background.columns;
  const AirVariables q(state.variables);
  const VolumeField density = tracers.dry_density(background, state);
  const std::vector<double> sums = columns.sums<2>([&](std::size_t c, int k, std::size_t i) {
    const Pack mass = columns.thickness(c, k) * density[i];
    const Pack temperature = (background.exner[i] + q.exner[i]) * (background.theta[i] + q.theta[i]);
    return std::array{mass,
                      mass * (0.5 * (q.u[i] * q.u[i] + q.v[i] * q.v[i] + q.w[i] * q.w[i]) +
                              air::cv * temperature + background.planet.gravity * columns.height(c, k))};
  });
  NamedValues values{{"mass", sums[0]}};
  if (!tracers.is_moist())
    values.emplace_back("energy", sums[1]);
  tracers.add_masses(density, state, values);
  return values;
}

std::vector<ErrorNorms> air_errors(const Background &background, const AirTracers &tracers,
                                   const AirState &state)
{
  const Columns &columns = background.columns;
  const AtmosphereProblem &problem = background.problem;
  std::vector<AbsoluteNorms> errors;
  if (problem.has_exact_solution() && !problem.prescribes_wind()) {
    VolumeFields found = state.variables;
    VolumeFields exact = background.sample(
        [&](const Location &location, double z) { return problem.state(location, z, state.time); });
    turn_to_east(columns, found);
    turn_to_east(columns, exact);
    const AirVariables q(found);
    const AirVariables truth(exact);
    errors = {error_norms(columns, "theta", q.theta, truth.theta), error_norms(columns, "u", q.u, truth.u),
              error_norms(columns, "v", q.v, truth.v), error_norms(columns, "w", q.w, truth.w)};
  }
  for (std::size_t t = 0; t < tracers.list().size() && problem.has_exact_solution(); ++t) {
    const AirTracers::Tracer &tracer = tracers.list()[t];
    const Location somewhere = columns.space().domain().location(columns.space().chart(0).point({0, 0}));
    if (tracer.is_from_case && !tracer.is_reactive && !tracer.source && tracer.definition.decay_time == 0 &&
        problem.tracer(tracer.definition.name, somewhere, columns.vertical().lid() / 2, state.time))
      errors.push_back(
          error_norms(columns, tracer.definition.name, state.tracers[t], tracers.sample(tracer, state.time)));
  }
  return normalized(errors);
}
} // namespace bora::internal
