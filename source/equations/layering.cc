#include "equations/layering.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
Coefficients column_exner(const SliceProblem &problem, double x, const Space &space)
{
  const auto exner = [&problem, x](const Vector3 &point) {
    return problem.state(x, point.y, 0).exner_perturbation;
  };
  return {space, Kind::pressure, 1, projected(space.max_degree(), exner)};
}

Coefficients column_lapse(const SliceProblem &problem, double x, const Space &space)
{
  const auto lapse = [&problem, x](const Chart &chart, const Reference<double> &at, double *slope) {
    constexpr double step = 1e-2; // m
    const double z = chart.point(at).y;
    *slope =
        (problem.state(x, z + step, 0).theta_perturbation - problem.state(x, z, 0).theta_perturbation) / step;
  };
  return {space, Kind::velocity, 1, Coefficients::at_nodes(1, lapse)};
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
    : operators(&operators), column_x(x), exner(column_exner(problem, x, operators.space())),
      lapse(column_lapse(problem, x, operators.space())), gradient(operators.gradient(exner[0])[0])
{
}

void Layering::reinit()
{
  exner.reinit();
  lapse.reinit();
  gradient = operators->gradient(exner[0])[0];
}

Nodal Layering::missed_warming(const NodalVector &velocity) const
{
  const Fields wind = operators->conforming_wind(velocity);
  const NodalVector flux{wind[0].nodal(Kind::velocity), wind[1].nodal(Kind::velocity)};
  return tabulate(gradient.size(), [&](std::size_t i) {
    const auto a = [&](int direction, int component) {
      return operators->flux_metric(direction, component)[i];
    };
    const double seen =
        (a(0, 0) * flux[1][i] - a(1, 0) * flux[0][i]) / (a(0, 0) * a(1, 1) - a(0, 1) * a(1, 0));
    return (seen - velocity[1][i]) * lapse[0][i];
  });
}
} // namespace bora::internal
