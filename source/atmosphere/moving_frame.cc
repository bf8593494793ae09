#include "atmosphere/moving_frame.h"

#include <bora/base/errors.h>

#include "fields/frame_position.h"

namespace bora::internal
{
namespace
{
bool has_walls(const Domain &domain, int d)
{
  return !domain.is_open(d) && !domain.axis(d).is_periodic;
}
} // namespace

void FrameParameters::declare(const ParameterSection &section)
{
  section.add_choice(
      "Motion", motion, {"fixed", "steady", "follow"},
      "A box can move over flat ground: at the steady velocity u and v, or so as to follow the "
      "strongest storm. ground.nc then has the rain where it fell.");
  section.add("u", velocity[0], {-200, 200}, "A steady frame moves along x at this speed, in m/s.");
  section.add("v", velocity[1], {-200, 200}, "A steady frame moves along y at this speed, in m/s.");
}

void FrameParameters::validate(const Domain &domain) const
{
  if (moves() && domain.shape() != Domain::Shape::box)
    throw InputError("Only a box can move over the ground. Set Frame/Motion = fixed.");
  for (int d = 0; d < 2; ++d)
    if (motion == Motion::steady && velocity[d] != 0 && has_walls(domain, d))
      throw InputError(text("Frame/", "uv"[d],
                            " would push the walls of the box through the air. Set it to 0, ",
                            "or make Mesh/Sides", d == 0 ? "" : " in y", " open or periodic."));
}

std::string FrameParameters::reason_to_ignore(const std::string &path) const
{
  return (path == "Frame/u" || path == "Frame/v") && motion != Motion::steady ? "Frame/Motion is not steady"
                                                                              : "";
}

MovingFrame::MovingFrame(const FrameParameters &parameters, const Columns &columns)
    : parameters(parameters), columns(columns)
{
  if (columns.has_mountains())
    throw InputError("A moving box would take its mountains along. Set Frame/Motion = fixed.");
}

void MovingFrame::start(AirState &state) const
{
  // A young storm drifts with the mean wind of the lowest 6 km.
  const AirVariables q(state.variables);
  const std::vector<double> sums = columns.sums<3>([&](std::size_t c, int k, std::size_t i) {
    const Pack weight = k == 0 || columns.vertical().zeta[k] < 6000 ? columns.thickness(c, k) : Pack(0.);
    return std::array{weight * q.u[i], weight * q.v[i], weight};
  });
  FramePosition frame(state.memory);
  for (int d = 0; d < 2; ++d)
    frame.velocity[d] = frame.storm[d] = parameters.motion == FrameParameters::Motion::steady
                                             ? parameters.velocity[d]
                                         : has_walls(columns.space().domain(), d) ? 0
                                                                                  : sums[d] / sums[2];
  frame.store(state.memory);
}

std::array<double, 2> MovingFrame::distance_to_storm(const AirState &state) const
{
  // The window lets the frame choose one of two storms that part, and stay with it.
  const Domain &domain = columns.space().domain();
  const VolumeField &w = AirVariables(state.variables).w;
  VolumeField strongest(columns.space(), 1);
  for (std::size_t c = 0; c < strongest.size(); ++c)
    strongest[c] = std::accumulate(w.column(c), w.column(c) + w.n_levels(), Pack(0.),
                                   [](const Pack &a, const Pack &b) { return max(a, b); });
  std::vector<ExactSum> own(3);
  columns.for_each_site([&](const Columns::Site &site) {
    constexpr double typical = 10; // m/s
    const double x = site.location.x - domain.extent(0) / 2;
    const double y = site.location.y - domain.extent(1) / 2;
    const double window =
        std::exp(-8 * (std::pow(x / domain.extent(0), 2) + std::pow(y / domain.extent(1), 2)));
    const double strength = std::pow(strongest.at(site.node, 0) / typical, 2);
    const double weight = window * strength * strength * strength;
    own[0] += weight * x;
    own[1] += weight * y;
    own[2] += weight;
  });
  const std::vector<double> sums = sum_over_ranks(columns.space().communicator(), std::move(own));
  return {sums[0] / (1 + sums[2]), sums[1] / (1 + sums[2])};
}

void MovingFrame::advance(AirState &state, double step) const
{
  FramePosition frame(state.memory);
  for (int d = 0; d < 2; ++d)
    frame.offset[d] += step * frame.velocity[d];
  if (parameters.motion == FrameParameters::Motion::follow) {
    // A critically damped spring draws the box toward the storm.
    const double time = std::max(1200., 4 * step);
    const Domain &domain = columns.space().domain();
    const std::array<double, 2> distance = distance_to_storm(state);
    for (int d = 0; d < 2; ++d)
      if (domain.is_open(d) || (!domain.has_open_sides() && !has_walls(domain, d))) {
        frame.storm[d] += step * distance[d] / (4 * time * time);
        frame.velocity[d] = frame.storm[d] + distance[d] / time;
      }
  }
  frame.store(state.memory);
}

void MovingFrame::add_figures(const AirState &state, NamedValues &figures)
{
  const FramePosition frame(state.memory);
  figures.insert(figures.end(), {{"frame_x", frame.offset[0]},
                                 {"frame_y", frame.offset[1]},
                                 {"frame_u", frame.velocity[0]},
                                 {"frame_v", frame.velocity[1]}});
}
} // namespace bora::internal
