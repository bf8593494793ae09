#include "shallow_water/shallow_water.h"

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
    return {5000 + 300 * place.up().x * place.up().z,
            {30 * std::cos(place.latitude), 10 * place.up().y * std::cos(place.latitude)}};
  }

  double orography(const Place &place) const override { return 1000 * place.up().y * place.up().y; }
};

/// How far the solve is from inverting the tendency: the largest relative error of a variable.
double inversion_error(int cells, int velocity_excess)
{
  MeshParameters parameters;
  parameters.cells = {cells};
  Mesh mesh(make_layout(parameters, {}), Communicator());
  Space space(mesh, 3, velocity_excess);
  const Operators operators(space);
  const Unbalanced problem;
  Timings timings;
  ShallowWater equations(problem, earth::gravity, operators, {}, timings);

  constexpr double tau = 2000;
  const Fields q = equations.initial_state();
  const Fields rhs = combine(1, q, -tau, equations.tendency(q));
  const Fields errors = combine(1, equations.solve(rhs, q, tau).variables, -1, q);
  double largest = 0;
  for (std::size_t f = 0; f < q.size(); ++f)
    largest = std::max(largest, operators.rms(errors[f]) / operators.rms(q[f]));
  return largest;
}

TEST(ParallelShallowWater, TheSolveInvertsTheTendency)
{
  EXPECT_LT(inversion_error(2, 0), 1e-9);
}

TEST(ParallelShallowWater, TheFacePressureChangesASolveOnlyByTheTruncationError)
{
  EXPECT_GT(std::log2(inversion_error(4, 1) / inversion_error(8, 1)), 2.5);
}
} // namespace
} // namespace bora::internal
