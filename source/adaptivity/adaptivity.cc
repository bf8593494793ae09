#include "adaptivity/adaptivity.h"

#include "adaptivity/cell_data.h"
#include "adaptivity/indicator.h"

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

void add_ground(const Equations &equations, double factor, State &state)
{
  if (const std::optional<Field> ground = equations.ground())
    for (Fields *level : {&state.variables, &state.history})
      if (!level->empty())
        level->front().add(factor, *ground);
}
} // namespace

Adaptivity::Adaptivity(const AdaptivityParameters &parameters, Operators &operators, Equations &equations)
    : parameters(parameters), operators(operators), equations(equations), space(operators.space())
{
  if (!parameters.cap.empty())
    cap.emplace(parameters.cap, space.domain(), "Adaptivity/Cap");
  if (!parameters.floor.empty())
    floor.emplace(parameters.floor, space.domain(), "Adaptivity/Floor");
}

void Adaptivity::start(State &state, double step)
{
  if (!parameters.is_static && !parameters.is_dynamic)
    return;
  for (int round = 0; round < space.max_degree() && adapt(state, step); ++round) {
  }
}

void Adaptivity::follow(State &state, long n_steps, double step)
{
  if (parameters.is_dynamic && n_steps % parameters.interval == 0)
    adapt(state, step);
}

void Adaptivity::balance(State &state)
{
  if (needs_balance(costs_of(degrees_of(space)), space.mesh()))
    change(state, degrees_of(space));
}

double Adaptivity::imbalance() const
{
  return imbalance_of(costs_of(degrees_of(space)), space.communicator());
}

bool Adaptivity::adapt(State &state, double step)
{
  const std::vector<int> degrees = choose(state, step);
  if (space.communicator().max(degrees == degrees_of(space) ? 0 : 1) == 0)
    return false;
  change(state, degrees);
  return true;
}

std::vector<int> Adaptivity::choose(const State &state, double step) const
{
  std::vector<int> degrees(space.n_cells(), space.max_degree());
  if (parameters.is_dynamic) {
    std::vector<WatchedField> watched;
    for (const Variable &variable : equations.variables())
      watched.push_back({&state.variables[watched.size()], variable.noise_floor});
    for (const Field &tracer : state.tracers)
      watched.push_back({&tracer, 1e-9 * operators.rms(tracer) + 1e-150});
    degrees = indicated_degrees(operators, watched, parameters.tolerance);
    for (int &degree : degrees)
      degree = std::min(degree, space.max_degree());
    if (revise)
      revise(degrees);
    anticipate(space, state.variables[1], state.variables[2], parameters.interval * step, degrees);
  }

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
  return degrees;
}

void Adaptivity::change(State &state, const std::vector<int> &degrees)
{
  // The free surface is what changes its degree, so that a lake stays at rest over the new orography.
  add_ground(equations, 1, state);
  CellData cells = take_apart(state, degrees);
  const std::vector<unsigned> costs = costs_of(degrees);
  if (needs_balance(costs, space.mesh()))
    space.mesh().repartition(costs, cells);
  put_together(cells, operators, equations, state);
  add_ground(equations, -1, state);
}
} // namespace bora::internal
