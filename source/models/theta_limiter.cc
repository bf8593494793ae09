#include "models/theta_limiter.h"

#include "slice/euler_slice.h"

namespace bora::internal
{
namespace
{
double background_at(const ReferenceAtmosphere &reference, const Vector3 &point)
{
  return reference.theta(point.y) - reference.theta(0);
}
} // namespace

ThetaLimiter::ThetaLimiter(const SliceProblem &problem, const ReferenceAtmosphere &reference,
                           const Operators &operators, State &state)
    : operators(operators),
      background(operators.space(), Kind::velocity, 1,
                 Coefficients::at_nodes(
                     1, [reference](const Chart &chart, const Reference<double> &at, double *value) {
                       *value = background_at(reference, chart.point(at));
                     }))
{
  const auto whole = [&](const Vector3 &point) {
    return background_at(reference, point) + problem.state(point.x, point.y, 0).theta_perturbation;
  };
  const Bounds bounds = project_with_bounds(operators.space(), Kind::velocity, whole).bounds;
  state.memory["lowest theta"] = bounds.lowest;
  state.memory["highest theta"] = bounds.highest;
}

void ThetaLimiter::apply(State &state)
{
  background.reinit();
  const Field base(operators.space(), Kind::velocity, background[0]);
  Field &theta = state.variables[EulerSlice::Var::theta];
  theta.add(1, base);
  Limiter(operators, Kind::velocity, Nodal(background[0].size(), 1.))
      .enforce({{&theta, {state.memory.at("lowest theta"), state.memory.at("highest theta")}, {}}});
  theta.add(-1, base);
}
} // namespace bora::internal
