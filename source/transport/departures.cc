#include "transport/departures.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"
#include "transport/source_search.h"

#include <numeric>

namespace bora::internal
{
namespace
{
/// A cell of which a larger share is turned inside out counts as crossed. Slivers of that occur at a pole,
/// where the discrete wind has no single value.
constexpr double largest_folded_share = 0.05;

/// A stage of a Runge-Kutta scheme in which each stage starts from the rate of the one before.
struct Stage
{
  double time;
  double weight;
};

std::vector<Stage> runge_kutta(int order)
{
  if (order == 2)
    return {{0, 0}, {0.5, 1}};
  if (order == 3)
    return {{0, 0.25}, {1. / 3, 0}, {2. / 3, 0.75}};
  return {{0, 1. / 6}, {0.5, 1. / 3}, {0.5, 1. / 3}, {1, 1. / 6}};
}

/// The signed areas of the triangles between each node and its next neighbours in both directions.
Pack triangle_areas(const CellPoints &points, int first_node, int n)
{
  const auto load = [&](int node) {
    return Triple<Pack>{Pack::load_unaligned(&points.components[0][node]),
                        Pack::load_unaligned(&points.components[1][node]),
                        Pack::load_unaligned(&points.components[2][node])};
  };
  const Triple<Pack> here = load(first_node);
  return dot(here, cross(load(first_node + 1) - here, load(first_node + n) - here));
}

/// The share of a cell's area whose orientation the trajectories reverse.
double folded_share(const CellPoints &arrival, const CellPoints &departure, int n)
{
  static const auto has_triangle = table_by_size(2, max_size, [](int size) {
    std::vector<double> flags(size * (size - 1), 1.);
    for (int node = size - 1; node < size * (size - 1); node += size)
      flags[node] = 0;
    return padded(flags);
  });
  Pack total(0.);
  Pack folded(0.);
  for (int p = 0; p < packs_for(n * (n - 1)); ++p) {
    const Pack before = triangle_areas(arrival, p * lanes, n);
    const Pack area = select(has_triangle[n][p] > Pack(0.), abs(before), Pack(0.));
    total += area;
    folded += select(before * triangle_areas(departure, p * lanes, n) > Pack(0.), Pack(0.), area);
  }
  const auto sum = [](const Pack &x) { return std::accumulate(as_numbers(&x), as_numbers(&x) + lanes, 0.); };
  return sum(folded) / sum(total);
}
} // namespace

Departures::Departures(Space &space, const FlowAtTime &flow, double arrival_time, double departure_time,
                       int order, int n_steps)
    : starts{0}
{
  for (int cell = 0; cell < space.n_cells(); ++cell)
    starts.push_back(starts.back() + 3 * lanes * gauss_grid(space.size(Kind::trajectory, cell)).n_packs());
  values.resize(starts.back());

  const Communicator &ranks = space.communicator();
  for (;;) {
    const Extremes own =
        trace(space, flow, arrival_time, (departure_time - arrival_time) / n_steps, order, n_steps);
    const std::vector<double> all = ranks.max({own.distance, own.folded_share});
    // The margin covers the cells' corners and the trajectories' bends.
    if (ranks.size() > 1 && 1.5 * all[0] > space.graph().reach() && std::isfinite(all[0])) {
      space.widen_halo(2 * all[0]);
      continue;
    }
    if (all[1] <= largest_folded_share)
      return;
    const std::string place = space.domain().describe(space.chart(own.folded_cell).point({0, 0}));
    throw NumericalError("trajectories cross near " +
                         ranks.first_text(own.folded_share == all[1] ? place : ""));
  }
}

Departures::Extremes Departures::trace(const Space &space, const FlowAtTime &flow, double time, double step,
                                       int order, int n_steps)
{
  const std::vector<Stage> scheme = runge_kutta(order);
  std::vector<Stage> stages;
  for (int k = 0; k < n_steps; ++k)
    for (const Stage &stage : scheme)
      stages.push_back({k + stage.time, stage.weight});
  std::vector<std::shared_ptr<Flow>> flows;
  for (std::size_t s = 0; s < stages.size(); ++s)
    flows.push_back(s > 0 && stages[s].time == stages[s - 1].time ? flows.back()
                                                                  : flow(time + stages[s].time * step));

  Extremes extremes;
  Pack farthest(0.);
  CellPoints arrival{};
  CellPoints start{}; // Of a step after the first.
  CellPoints positions{};
  CellPoints rates{};
  CellPoints change{};
  const Domain &domain = space.domain();
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int n = space.size(Kind::trajectory, cell);
    const int n_packs = gauss_grid(n).n_packs();
    arrival.set(space.chart(cell), gauss_grid(n));
    for (std::size_t s = 0; s < stages.size(); ++s) {
      const std::size_t stage = s % scheme.size();
      for (int p = 0; s > 0 && p < n_packs; ++p) {
        if (stage == 0)
          start.set(p, arrival.get(p) + change.get(p));
        positions.set(p, (s == stage ? arrival : start).get(p) + (step * scheme[stage].time) * rates.get(p));
      }
      if (s == 0)
        flows[s]->motion_at_nodes(cell, arrival, n_packs, rates);
      else
        flows[s]->motion(cell, positions, n_packs, rates);
      for (int p = 0; p < n_packs; ++p)
        change.set(p, (s == 0 ? Triple<Pack>{0., 0., 0.} : change.get(p)) +
                          (step * stages[s].weight) * rates.get(p));
    }

    Pack *stored = as_packs(&values[starts[cell]]);
    for (int p = 0; p < n_packs; ++p) {
      const Triple<Pack> moved = arrival.get(p) + change.get(p);
      positions.set(p, domain.retracted(moved));
      const Triple<Pack> displacement =
          domain.is_curved() ? positions.get(p) - arrival.get(p) : change.get(p);
      farthest = max(farthest, dot(displacement, displacement));
      stored[p] = displacement.x;
      stored[n_packs + p] = displacement.y;
      stored[2 * n_packs + p] = displacement.z;
    }
    const double share = folded_share(arrival, positions, n);
    if (share > extremes.folded_share)
      extremes = {0, share, cell};
  }
  extremes.distance = std::sqrt(largest_lane(farthest));
  return extremes;
}

void Departures::load(int cell, CellPoints &displacements) const
{
  const int n_packs = static_cast<int>(starts[cell + 1] - starts[cell]) / (3 * lanes);
  const Pack *stored = as_packs(&values[starts[cell]]);
  for (int p = 0; p < n_packs; ++p)
    displacements.set(p, {stored[p], stored[n_packs + p], stored[2 * n_packs + p]});
}
} // namespace bora::internal
