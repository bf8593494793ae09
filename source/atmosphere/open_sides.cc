#include "atmosphere/open_sides.h"

#include <bora/base/errors.h>

#include "diagnostics/air_figures.h"
#include "fields/frame_position.h"

namespace bora::internal
{
void OpenSides::start(AirState &state, double step)
{
  const Columns &columns = background.columns;
  const Domain &domain = columns.space().domain();
  const AirVariables q(state.variables);
  const RelaxationZone least(columns, least_width, 1);
  const Wind frame = FramePosition(state.memory).wind();
  const double speed = range_at_nodes(columns.tabulate([&](std::size_t c, int, std::size_t i) {
                         const Pack u = domain.is_open(0) ? q.u[i] - frame.u : Pack(0.);
                         const Pack v = domain.is_open(1) ? q.v[i] - frame.v : Pack(0.);
                         return select(least.rates()[c] > Pack(0.), sqrt(u * u + v * v), Pack(0.));
                       })).highest;
  constexpr double steps_across = 2; // Which leaves room for the wind to rise.
  const double width = std::max(least_width, steps_across * speed * step);
  for (int d = 0; d < 2; ++d)
    if (domain.is_open(d) && 2 * width >= domain.extent(d))
      throw InputError(text(
          "The relaxation zones are ", std::round(width), " m wide, and cover all ", domain.extent(d),
          " m of Mesh/", d == 0 ? "Width" : "Length", ". Enlarge that, or ",
          width > least_width
              ? text("shorten Time/Step: the zone holds two steps' travel at ", std::round(speed), " m/s.")
              : "reduce Boundary/Zone width.",
          d == 1 && !domain.is_curved() ? " For a flow that is uniform in y, set Mesh/Sides in y = walls."
                                        : ""));
  // The relaxation must outrun the wind and the waves. But a rate near the buoyancy frequency reflects
  // gravity waves, so only a zone that is far wider than deep can be made for those as fast as sound.
  const double wave_speed = std::clamp(20 * width / columns.vertical().lid(), 20., 320.);
  constexpr double least_wind = 10;
  state.memory["zone speed"] = wave_speed + std::max(speed, least_wind);
  state.memory["zone width"] = width;
  reinit(state);
}

void OpenSides::reinit(const AirState &state)
{
  fields.reinit();
  if (const auto width = state.memory.find("zone width"); width != state.memory.end())
    relaxation.emplace(background.columns, width->second, state.memory.at("zone speed"));
}

std::vector<OpenSides::Amount> OpenSides::amounts(const VolumeFields &of, const VolumeField &density,
                                                  const VolumeField &weight) const
{
  const Columns &columns = background.columns;
  std::vector<ExactSum> own;
  for (std::size_t t = 0; t <= of.size(); ++t)
    for (const ExactSum &sum : columns.own_sums<2>([&](std::size_t c, int k, std::size_t i) {
           const Pack mass = columns.thickness(c, k) * density[i] * (t < of.size() ? of[t][i] : Pack(1.));
           return std::array{mass, mass * weight[i]};
         }))
      own.push_back(sum);
  const std::vector<double> sums = sum_over_ranks(columns.space().communicator(), std::move(own));
  std::vector<Amount> all;
  for (std::size_t s = 0; s < sums.size(); s += 2)
    all.push_back({sums[s], sums[s + 1]});
  return all;
}

void OpenSides::begin_step(AirState &state, const VolumeField &density, double length)
{
  fields.provide(state.time, state.time + length);
  if (state.tracers.empty())
    return;
  VolumeField weight =
      background.columns.tabulate([&](std::size_t c, int, std::size_t) { return zone().interior()[c]; });
  before = amounts(state.tracers, density, weight);
  state.tracers.push_back(std::move(weight));
}

void OpenSides::finish_step(AirState &end, double length) const
{
  if (end.tracers.empty())
    return;
  const VolumeField weight = std::move(end.tracers.back());
  end.tracers.pop_back();
  const std::vector<Amount> carried = amounts(end.tracers, tracers.dry_density(background, end), weight);

  const auto [times, later_share] = fields.mixture_at(end.time);
  const DriverFields::Record &earlier = fields.record(times[0]);
  const DriverFields::Record &later = fields.record(times[1]);
  const int n_levels = background.columns.n_levels();
  for (std::size_t c = 0; c < background.columns.n_packs(); ++c) {
    const Pack share = RelaxationZone::driver_share(zone().rates()[c], length);
    for (std::size_t t = 0; any(share > Pack(0.)) && t < end.tracers.size(); ++t)
      for (std::size_t i = c * n_levels; i < (c + 1) * n_levels; ++i) {
        const Pack wanted =
            earlier.tracers[t][i] + later_share * (later.tracers[t][i] - earlier.tracers[t][i]);
        end.tracers[t][i] += share * (wanted - end.tracers[t][i]);
      }
  }

  const std::vector<Amount> after = amounts(end.tracers, tracers.dry_density(background, end), weight);
  const Amount &air = before.back();
  for (std::size_t t = 0; t < end.tracers.size(); ++t) {
    // The air's own mass errs too. Measured from the zone's mean, neither a constant nor a lone cloud feels
    // that.
    const double usual = (before[t].whole - before[t].weighted) / (air.whole - air.weighted);
    const double lost =
        (before[t].weighted - carried[t].weighted) - usual * (air.weighted - carried.back().weighted);
    const double mass = after[t].whole + lost;
    const Bounds range{std::min(earlier.ranges[t].lowest, later.ranges[t].lowest),
                       std::max(earlier.ranges[t].highest, later.ranges[t].highest)};
    tracers.count_inflow(t, mass - before[t].whole, range, mass / after.back().whole, end);
  }
}
} // namespace bora::internal
