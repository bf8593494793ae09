#include "equations/shallow_water.h"

#include <gtest/gtest.h>

#include <cmath>

namespace bora::internal
{
namespace
{
/// An unbalanced flow over hills.
struct Unbalanced : ShallowWaterProblem
{
  ShallowWaterValues state(const Place &place, double /*time*/) const override
  {
    return {5000 + 300 * place.up().x * place.up().z, {30 * std::cos(place.latitude), 10 * place.up().y}};
  }

  double orography(const Place &place) const override { return 1000 * place.up().y * place.up().y; }
};

TEST(ParallelShallowWater, TheSolveInvertsTheTendency)
{
  MeshParameters parameters;
  parameters.cells = {2};
  const Communicator ranks;
  Mesh mesh(make_layout(parameters, {}), ranks);
  const Unbalanced problem;
  for (const int velocity_excess : {0, 1}) {
    Space space(mesh, 3, velocity_excess);
    const Operators operators(space);
    Timings timings;
    ShallowWater equations(problem, earth::gravity, operators, {}, timings);

    constexpr double tau = 2000;
    const Fields q = equations.initial_state();
    const Fields rhs = combine(1, q, -tau, equations.tendency(q));
    const Fields errors = combine(1, equations.solve(rhs, q, tau).variables, -1, q);
    for (std::size_t f = 0; f < q.size(); ++f)
      EXPECT_LT(operators.rms(errors[f]), 1e-9 * operators.rms(q[f]));
  }
}
} // namespace
} // namespace bora::internal
