#include "geometry/local_spacing.h"

#include "geometry/mesh.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Of the spacing with the distance from a cell. At 1 the change of smoothing would itself make steep slopes.
constexpr double fall = 0.5;
} // namespace

LocalSpacing::LocalSpacing(const MeshParameters &parameters, int nodes_per_cell, const Communicator &ranks)
{
  MeshLayout layout;
  ranks.fail_together([&] { layout = make_layout(parameters); });
  const Mesh mesh(layout, ranks);
  // The cells of a built-in mesh count as equal before refinement, as they do in a run without it.
  const double unrefined = std::sqrt(layout.domain.area() / parameters.count_unrefined_cells());
  for (const Mesh::Cell &cell : mesh.cells()) {
    const double width = parameters.from_file ? 2 * std::sqrt(cell.chart.metric({0, 0}).area)
                                              : std::ldexp(unrefined, layout.uniform_levels - cell.level);
    cells.push_back({cell.chart, width / nodes_per_cell});
    finest = std::min(finest, cells.back().spacing);
    coarsest = std::max(coarsest, cells.back().spacing);
  }
  finest = ranks.min(finest);
  coarsest = ranks.max(coarsest);

  const auto keep_coarser = [&] {
    cells.erase(
        std::remove_if(cells.begin(), cells.end(), [&](const Cell &cell) { return cell.spacing <= finest; }),
        cells.end());
  };
  keep_coarser();
  cells.resize(static_cast<std::size_t>(ranks.max(static_cast<double>(cells.size()))));
  cells = ranks.all_gather(cells);
  keep_coarser();

  std::vector<Box> boxes;
  for (const Cell &cell : cells)
    boxes.push_back(cell.chart.point_box().widened((cell.spacing - finest) / fall / layout.domain.scale()));
  reaches = BoxTree(boxes, layout.domain.periods());
}

double LocalSpacing::operator()(const Vector3 &point) const
{
  double spacing = finest;
  for (const int c : reaches.meeting({point, point})) {
    const Chart &chart = cells[c].chart;
    const Vector3 position = chart.nearest_image(chart.position_of(point));
    const Reference<double> at = chart.reference(position);
    const Vector3 gap =
        position - chart.position<double>({std::clamp(at.x, -1., 1.), std::clamp(at.y, -1., 1.)});
    spacing = std::max(spacing, cells[c].spacing - fall * chart.scale() * std::sqrt(dot(gap, gap)));
  }
  return spacing;
}
} // namespace bora::internal
