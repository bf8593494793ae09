#include "slice/layering.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The projection of one @p quantity of the initial column at @p x.
Coefficients column_of(double SliceValues::*quantity, const SliceProblem &problem, double x,
                       const Space &space)
{
  const auto value = [&problem, quantity, x](const Vector3 &point) {
    return problem.state(x, point.y, 0).*quantity;
  };
  return {space, Kind::pressure, 1, projected(space.max_degree(), value)};
}
} // namespace

std::optional<Layering> Layering::find(const SliceProblem &problem, const SliceExtent &extent,
                                       const Operators &operators)
{
  // The column in which θ' varies least is clear of any bubble or wave packet.
  constexpr int n_columns = 15;
  constexpr int n_levels = 20;
  constexpr double negligible_kelvins = 0.01;
  std::vector<std::pair<double, double>> ranges;
  for (int column = 0; column < n_columns; ++column) {
    const double x = extent.width * (column + 0.5) / n_columns;
    std::array<double, n_levels> theta{};
    for (int level = 0; level < n_levels; ++level)
      theta[level] = problem.state(x, extent.height * (level + 0.5) / n_levels, 0).theta_perturbation;
    const auto [lowest, highest] = std::minmax_element(theta.begin(), theta.end());
    ranges.emplace_back(*highest - *lowest, x);
  }
  const auto [range, x] = *std::min_element(ranges.begin(), ranges.end());
  if (range < negligible_kelvins)
    return {};
  return Layering(problem, x, operators);
}

Layering::Layering(const SliceProblem &problem, double x, const Operators &operators)
    : operators(&operators), column_x(x),
      exner(column_of(&SliceValues::exner_perturbation, problem, x, operators.space())),
      theta(column_of(&SliceValues::theta_perturbation, problem, x, operators.space()))
{
  reinit();
}

void Layering::reinit()
{
  exner.reinit();
  theta.reinit();
  gradient = operators->gradient(exner[0])[0];
  slope = operators->gradient(theta[0])[1];
}

Field Layering::theta_field() const
{
  const Space &space = operators->space();
  return {space, Kind::velocity, Field(space, Kind::pressure, theta[0]).nodal(Kind::velocity)};
}
} // namespace bora::internal
