#include "time_stepping/runge_kutta.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Each stage is a base plus its weight times the tendency of the stage before. The base is the old state,
/// to which the first stage adds a quarter of its tendency. That quarter and the last three weights give the
/// third order, as in van der Houwen's (1972) schemes of low storage. The first five do not bear on the
/// order: they are fitted so that the region of stability holds the upwind operator's spectrum at the longest
/// step.
constexpr std::array<double, 8> weights{0.1285139894, 0.0649931101, 0.0587231610, 0.1212897529,
                                        0.1768981822, 17. / 60,     5. / 12,      3. / 4};
constexpr double first_share = 0.25;

/// One over the stable step for waves of unit speed along a row of reference cells, from a Fourier analysis:
/// the longest step that keeps the eigenvalues of all wavenumbers within the scheme's region of stability.
/// By the velocity's excess, then by the pressure's degree from 1.
constexpr std::array<std::array<double, max_pressure_degree>, 2> stiffness{
    {{0.34, 0.66, 1.04, 1.50, 2.03, 2.62, 3.27, 4.00, 4.78, 5.61},
     {0.65, 0.96, 1.34, 1.80, 2.40, 3.08, 3.85, 4.71, 5.65, 6.68}}};

/// The speed along one direction that limits the step as these two do together: a fit to the same analysis.
/// It is the faster one alone along a row, and 1.32 times it along a diagonal (1.74 at equal degrees), where
/// the sum of the two would give away a third of the step.
double combined_speed(double along_x, double along_y, int excess)
{
  const auto [slow, fast] = std::minmax(along_x, along_y);
  return fast + slow * ((excess == 0 ? 0.42 : 0) + 0.32 * slow / fast);
}

/// The midpoint rule for the sources alone.
Fields after_sources(const DynamicEquations &equations, Fields q, double time, double length)
{
  Fields halfway = q;
  equations.add_sources(q, time, length / 2, halfway);
  equations.add_sources(halfway, time + length / 2, length, q);
  return q;
}
} // namespace

RungeKutta::RungeKutta(const ShallowWater &equations, bool forced, const Operators &operators,
                       Timings &timings)
    : equations(equations), forced(forced), operators(operators), timings(timings)
{
}

UpwindShallowWater &RungeKutta::upwind()
{
  const Space &space = operators.space();
  std::vector<std::array<CellKey, 3>> cells(space.graph().size());
  for (int cell = 0; cell < space.graph().size(); ++cell)
    cells[cell] = {space.graph()[cell].key, space.graph()[cell].owner, space.degree(cell)};
  if (prepared && cells == prepared_cells)
    return *prepared;
  prepared_cells = std::move(cells);
  return prepared.emplace(equations, operators);
}

double RungeKutta::stable_step(const State &state)
{
  const Timings::Scope scope(timings, "step choice");
  const int excess = operators.space().velocity_excess();
  return 1 / operators.space().communicator().max(
                 upwind().fastest(state.variables, [excess](int degree, double along_x, double along_y) {
                   return stiffness[excess][degree - 1] * combined_speed(along_x, along_y, excess);
                 }));
}

Step RungeKutta::advance(const State &state, double length)
{
  UpwindShallowWater &stages = upwind();
  if (forced)
    stages.load(after_sources(equations, state.variables, state.time, length / 2));
  else
    stages.load(state.variables);
  {
    const Timings::Scope scope(timings, "Runge-Kutta stages");
    base = stages.values();
    stages.update(base, weights[0] * length);
    for (std::size_t f = 0; f < base.size(); ++f)
      for_each_index(base[f].size(), [&](std::size_t i) {
        base[f][i] += first_share / weights[0] * (stages.values()[f][i] - base[f][i]);
      });
    for (std::size_t stage = 1; stage < weights.size(); ++stage)
      stages.update(base, weights[stage] * length);
  }
  Fields result = stages.variables();
  if (forced)
    result = after_sources(equations, std::move(result), state.time + length / 2, length / 2);
  return {{state.time + length, std::move(result), {}, {}, 0, state.memory}, {}, 0, {}};
}
} // namespace bora::internal
