#include "conservation/mass_balance.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
/// The part of a difference that crosses a face in one round. Below 1/4, no pattern flips its sign.
constexpr double sharing_rate = 0.2;

/// Calls `visit(i)` for the index of each of a cell's nodes.
template <typename Visit>
void for_each_node(const Space &space, Kind kind, int cell, const Visit &visit)
{
  const std::size_t first = space.first_node(kind, cell);
  const std::size_t stride = Space::node_stride();
  for (int node = 0, n = space.size(kind, cell); node < n * n; ++node)
    visit(first + node * stride);
}

/// The estimate errs over the distance that the air travels, and sharing spreads as the root of the rounds.
int rounds_for(const Operators &operators, const CellNumbers &masses, const NodalVector &passage)
{
  constexpr double least_rounds = 16;
  constexpr double rounds_per_cell_squared = 128;
  constexpr double most_rounds = 128;
  const Space &space = operators.space();
  const NodalVector flux = operators.fluxes(passage);
  double courant = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    double crossing = 0;
    for_each_node(space, Kind::velocity, cell, [&](std::size_t i) {
      crossing += operators.weights(Kind::velocity)[i] / operators.area(Kind::velocity)[i] *
                  std::max(std::abs(flux[0][i]), std::abs(flux[1][i])) / 2;
    });
    courant = std::max(courant, crossing / masses[cell]);
  }
  courant = space.communicator().max(courant);
  return static_cast<int>(std::min(most_rounds, least_rounds + rounds_per_cell_squared * courant * courant));
}
} // namespace

MassBalance::MassBalance(const Operators &operators, const Nodal &old_mass, const NodalVector &passage,
                         const AirMass &new_mass, const Raise &raise)
    : operators(operators), n_rounds(rounds_for(operators, cell_sums(operators, old_mass), passage)),
      air(cell_sums(operators, new_mass()))
{
  const int n_cells = operators.space().n_cells();
  for (int cell = 0; cell < n_cells; ++cell)
    for (const std::vector<FaceSegment> &face : operators.space().graph()[cell].faces)
      for (const FaceSegment &segment : face)
        links.push_back({cell, segment.neighbour,
                         std::min(segment.end - segment.begin,
                                  std::abs(segment.neighbour_end - segment.neighbour_begin)) /
                             2});

  CellNumbers defects = defects_of(old_mass, air, passage);
  air_inflows = share_out(defects, air);
  CellNumbers wanted = air;
  for (int cell = 0; cell < n_cells; ++cell)
    wanted[cell] -= defects[cell];

  // A probe gives the slope of each cell's mass, and chord steps then reach round-off.
  constexpr double probe = 1e-6;
  constexpr int n_chord_steps = 3;
  CellNumbers shifts(n_cells, probe);
  CellNumbers inverse_slopes(n_cells);
  for (int step = 0; step <= n_chord_steps; ++step) {
    raise(shifts);
    const CellNumbers reached = cell_sums(operators, new_mass());
    for (int cell = 0; cell < n_cells; ++cell) {
      if (step == 0)
        inverse_slopes[cell] = probe / (reached[cell] - air[cell]);
      shifts[cell] = (wanted[cell] - reached[cell]) * inverse_slopes[cell];
    }
    air = reached;
  }
}

CellNumbers MassBalance::shifts_of(const Tracer &tracer) const
{
  const Space &space = operators.space();
  const CellNumbers masses = cell_sums(operators, tracer.new_mass);
  const CellNumbers squares = cell_sums(operators, tracer.new_squares);
  CellNumbers defects = defects_of(tracer.old_mass, masses, tracer.passage);
  CellNumbers means(air.size());
  CellNumbers weights(air.size());
  CellNumbers shifts(air.size());
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const double mean = masses[cell] / air[cell];
    const double deviation = std::sqrt(std::max(squares[cell] / air[cell] - mean * mean, 0.));
    means[cell] = std::clamp(mean, tracer.bounds.lowest, tracer.bounds.highest);
    shifts[cell] = means[cell] - mean;
    defects[cell] += air[cell] * shifts[cell];
    weights[cell] = air[cell] * std::min({deviation, means[cell] - tracer.bounds.lowest,
                                          tracer.bounds.highest - means[cell]});
  }

  // The air that was shared carries the tracer along.
  means = space.with_halo(std::move(means));
  for (std::size_t l = 0; l < links.size(); ++l)
    defects[links[l].cell] -= air_inflows[l] * (means[links[l].cell] + means[links[l].neighbour]) / 2;

  share_out(defects, with_skirts(std::move(weights)));
  for (int cell = 0; cell < space.n_cells(); ++cell)
    shifts[cell] -= defects[cell] / air[cell];
  return shifts;
}

CellNumbers MassBalance::cell_sums(const Operators &operators, const Nodal &values)
{
  const Nodal &weights = operators.weights(Kind::pressure);
  CellNumbers sums(operators.space().n_cells());
  for (int cell = 0; cell < operators.space().n_cells(); ++cell)
    for_each_node(operators.space(), Kind::pressure, cell,
                  [&](std::size_t i) { sums[cell] += weights[i] * values[i]; });
  return sums;
}

CellNumbers MassBalance::defects_of(const Nodal &old_mass, const CellNumbers &new_masses,
                                    const NodalVector &passage) const
{
  CellNumbers defects = cell_sums(operators, operators.divergence(passage));
  const CellNumbers old_masses = cell_sums(operators, old_mass);
  for (std::size_t cell = 0; cell < defects.size(); ++cell)
    defects[cell] += new_masses[cell] - old_masses[cell];
  return defects;
}

std::vector<double> MassBalance::share_out(CellNumbers &defects, const CellNumbers &weights) const
{
  // Metropolis's rule: the way toward the larger weight is open, and the way back by the weights' ratio.
  const Space &space = operators.space();
  const std::vector<double> all_weights = space.with_halo(weights);
  std::vector<std::array<double, 2>> rates;
  rates.reserve(links.size());
  for (const Link &link : links) {
    const auto rate = [&](int from, int to) {
      return sharing_rate * link.share *
             (all_weights[to] >= all_weights[from] ? 1 : all_weights[to] / all_weights[from]);
    };
    rates.push_back({rate(link.cell, link.neighbour), rate(link.neighbour, link.cell)});
  }

  // The sharing is linear, so a link's total follows from each cell's sum over the rounds.
  std::vector<double> sums(space.graph().size());
  const auto given = [&](std::size_t l, const std::vector<double> &values) {
    return rates[l][0] * values[links[l].cell] - rates[l][1] * values[links[l].neighbour];
  };
  for (int round = 0; round < n_rounds; ++round) {
    const std::vector<double> before = space.with_halo(defects);
    for_each_index(sums.size(), [&](std::size_t cell) { sums[cell] += before[cell]; });
    for (std::size_t l = 0; l < links.size();) {
      const int cell = links[l].cell;
      double loss = 0;
      for (; l < links.size() && links[l].cell == cell; ++l)
        loss += given(l, before);
      defects[cell] -= loss;
    }
  }
  std::vector<double> totals(links.size());
  for (std::size_t l = 0; l < links.size(); ++l)
    totals[l] = given(l, sums);
  return totals;
}

CellNumbers MassBalance::with_skirts(CellNumbers weights) const
{
  constexpr double trace = 0.01;
  const int width = n_rounds / 8; // About as many cells as a defect can climb.
  for (int ring = 0; ring < width; ++ring) {
    const std::vector<double> before = operators.space().with_halo(weights);
    for (const Link &link : links)
      weights[link.cell] = std::max(weights[link.cell], trace * before[link.neighbour]);
  }
  return weights;
}

std::array<double, 3> flux_weights(const TimeParameters &time, double length, bool has_history)
{
  if (!has_history)
    return {length / 2, 0, length / 2};
  const double theta = time.off_centring;
  if (time.method == TimeParameters::Method::crank_nicolson)
    return {(1 - theta) * length, 0, theta * length};
  const double first_stage = std::sqrt(0.5) * length; // (1 - γ) Δt
  return {(1 - theta) * first_stage, theta * first_stage, length - first_stage};
}
} // namespace bora::internal
