#include "adaptivity/adaptivity.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
constexpr double tolerated_imbalance = 1.04;

/// With fewer cells a rank, moving whole families of them could leave a rank empty.
constexpr int min_cells_to_balance = 48;

/// Each degree's time for a step, in arbitrary units: a fit to measurements.
std::vector<unsigned> costs_of(const std::vector<int> &degrees)
{
  std::vector<unsigned> costs;
  costs.reserve(degrees.size());
  for (const int degree : degrees)
    costs.push_back(100 + (degree + 2) * (degree + 2) * (degree + 2));
  return costs;
}

double imbalance_of(const std::vector<unsigned> &costs, const Communicator &ranks)
{
  const double load = std::accumulate(costs.begin(), costs.end(), 0.);
  return ranks.max(load) * ranks.size() / ranks.sum(load);
}

bool needs_balance(const std::vector<unsigned> &costs, const Mesh &mesh)
{
  return imbalance_of(costs, mesh.communicator()) > tolerated_imbalance &&
         mesh.n_global_cells() >= CellKey{min_cells_to_balance} * mesh.communicator().size();
}
} // namespace

Adaptivity::Adaptivity(const AdaptivityParameters &parameters, Operators &operators, AdaptiveState &state)
    : parameters(parameters), operators(operators), state(state), space(operators.space())
{
  if (!parameters.cap.empty())
    cap.emplace(parameters.cap, space.domain(), "Adaptivity/Cap");
  if (!parameters.floor.empty())
    floor.emplace(parameters.floor, space.domain(), "Adaptivity/Floor");
}

void Adaptivity::start(double step)
{
  if (!parameters.is_static && !parameters.is_dynamic)
    return;
  for (int round = 0; round < space.max_degree() && adapt(step); ++round) {
  }
}

void Adaptivity::follow(long n_steps, double step)
{
  if (parameters.is_dynamic && n_steps % parameters.interval == 0)
    adapt(step);
}

void Adaptivity::balance()
{
  const std::vector<unsigned> costs = costs_of(space.own_degrees());
  if (!needs_balance(costs, space.mesh()))
    return;
  CellData cells = state.take_apart(space.own_degrees());
  space.mesh().repartition(costs, cells);
  install(cells);
}

double Adaptivity::imbalance() const
{
  return imbalance_of(costs_of(space.own_degrees()), space.communicator());
}

bool Adaptivity::adapt(double step)
{
  std::vector<int> degrees =
      parameters.is_dynamic ? follow_flow(step) : std::vector<int>(space.n_cells(), space.max_degree());
  apply_limits(degrees);
  if (space.communicator().max(degrees == space.own_degrees() ? 0 : 1) == 0)
    return false;
  change(degrees);
  return true;
}

std::vector<int> Adaptivity::follow_flow(double step) const
{
  std::vector<int> indicated = indicated_degrees(operators, state.watched_fields(), parameters.tolerance);
  for (int &degree : indicated)
    degree = std::min(degree, space.max_degree());
  state.revise(indicated);

  std::vector<int> degrees = indicated;
  for (const auto &[u, v] : state.steering_winds()) {
    std::vector<int> ahead = indicated;
    anticipate(space, u, v, parameters.interval * step, ahead);
    for (int cell = 0; cell < space.n_cells(); ++cell)
      degrees[cell] = std::max(degrees[cell], ahead[cell]);
  }
  return degrees;
}

void Adaptivity::apply_limits(std::vector<int> &degrees) const
{
  space.communicator().fail_together([&] {
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      double degree = degrees[cell];
      if (parameters.is_static) {
        const Vector3 centre = space.chart(cell).point({0, 0});
        if (parameters.polar_width > 0) {
          const double from_pole = space.domain().degrees_from_pole(centre);
          degree =
              std::min(degree, std::ceil(space.max_degree() * from_pole / parameters.polar_width - 1e-9));
        }
        degree = cap ? std::min(degree, std::round((*cap)(centre))) : degree;
        degree = floor ? std::max(degree, std::round((*floor)(centre))) : degree;
      }
      degrees[cell] = static_cast<int>(std::clamp<double>(degree, parameters.min_degree, space.max_degree()));
    }
  });
}

void Adaptivity::change(const std::vector<int> &degrees)
{
  state.before_change();
  CellData cells = state.take_apart(degrees);
  const std::vector<unsigned> costs = costs_of(degrees);
  if (needs_balance(costs, space.mesh()))
    space.mesh().repartition(costs, cells);
  install(cells);
  state.after_change();
}

void Adaptivity::install(const CellData &cells)
{
  std::vector<int> degrees;
  degrees.reserve(cells.size());
  for (const std::vector<double> &data : cells)
    degrees.push_back(static_cast<int>(data.front()));
  space.set_degrees(degrees);
  operators.reinit();
  state.put_together(cells);
}
} // namespace bora::internal
