#include "geometry/cell_centres.h"

namespace bora::internal
{
CellCentres::CellCentres(const MeshLayout &layout)
{
  std::vector<Box> boxes;
  const std::function<void(int, const Patch &, int)> visit = [&](int cell, const Patch &part, int level) {
    if (level >= 0) {
      const Chart chart = layout.chart(cell, part);
      const Box box = chart.point_box();
      centres.push_back(chart.point({0, 0}));
      boxes.push_back(box.widened(std::sqrt(dot(box.upper - box.lower, box.upper - box.lower)) / 2));
      if (!layout.local_levels || layout.local_levels(chart) <= level)
        return;
    }
    const double x = (part.x0 + part.x1) / 2;
    const double y = (part.y0 + part.y1) / 2;
    for (const Patch &child : {Patch{part.x0, x, part.y0, y},
                               {x, part.x1, part.y0, y},
                               {part.x0, x, y, part.y1},
                               {x, part.x1, y, part.y1}})
      visit(cell, child, level + 1);
  };
  for (int cell = 0; cell < static_cast<int>(layout.coarse_cells.size()); ++cell)
    visit(cell, {}, -layout.uniform_levels);
  surroundings = BoxTree(boxes, layout.domain.periods());
}

std::vector<Vector3> CellCentres::near(const Vector3 &point) const
{
  std::vector<Vector3> found;
  for (const int cell : surroundings.meeting({point, point}))
    found.push_back(centres[cell]);
  return found;
}
} // namespace bora::internal
