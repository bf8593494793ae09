#include "tracers/bounds.h"

#include <bora/base/errors.h>

#include "discretization/projection.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The signs that make the lowest and the highest value a maximum.
constexpr std::array<double, 2> signs{-1, 1};

struct Sample
{
  double height; ///< The value times a sign.
  Reference<double> at;
};

struct CellExtremes
{
  const Chart *chart;
  std::array<Sample, 2> best;
};

/// A compass search within one cell.
Sample climb(const Chart &chart, const PointFunction &function, double sign, Sample best)
{
  constexpr int max_rounds = 200;
  double reach = 0.25;
  for (int round = 0; round < max_rounds && reach > 1e-15; ++round) {
    const Sample start = best;
    for (const double dx : {-reach, 0., reach})
      for (const double dy : {-reach, 0., reach}) {
        const Reference<double> at{std::clamp(start.at.x + dx, -1., 1.),
                                   std::clamp(start.at.y + dy, -1., 1.)};
        try {
          if (const double height = sign * function(chart.point(at)); height > best.height)
            best = {height, at};
        } catch (const InputError &) {
          // Right at a peak, round-off takes formulas such as acos(...) out of their domain.
          return best;
        }
      }
    reach *= best.height > start.height ? 1 : 0.5;
  }
  return best;
}

std::vector<double> greatest_heights(const std::vector<CellExtremes> &cells, const Communicator &ranks)
{
  std::vector<double> heights(2, std::numeric_limits<double>::lowest());
  for (const CellExtremes &cell : cells)
    for (int side = 0; side < 2; ++side)
      heights[side] = std::max(heights[side], cell.best[side].height);
  return ranks.max(heights);
}
} // namespace

BoundedField project_with_bounds(const Space &space, Kind kind, const PointFunction &function)
{
  std::vector<CellExtremes> cells;
  Fields fields =
      project(space, {{kind}}, [&](const Chart &chart, const Reference<double> &at, double *value) {
        *value = function(chart.point(at));
        if (cells.empty() || cells.back().chart != &chart)
          cells.push_back({&chart, {{{-*value, at}, {*value, at}}}});
        for (int side = 0; side < 2; ++side)
          if (Sample &best = cells.back().best[side]; signs[side] * *value > best.height)
            best = {signs[side] * *value, at};
      });

  std::vector<double> heights = greatest_heights(cells, space.communicator());
  const double negligible = 1e-15 * (heights[0] + heights[1]);
  for (CellExtremes &cell : cells) {
    const double spread = cell.best[0].height + cell.best[1].height;
    for (int side = 0; side < 2; ++side)
      if (cell.best[side].height + spread > heights[side] + negligible)
        cell.best[side] = climb(*cell.chart, function, signs[side], cell.best[side]);
  }
  heights = greatest_heights(cells, space.communicator());
  return {std::move(fields.front()), {-heights[0], heights[1]}};
}
} // namespace bora::internal
