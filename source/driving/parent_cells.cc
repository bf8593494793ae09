#include "driving/parent_cells.h"

#include "files/run_files.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr int n_map = nested_points;

Box box_around(const std::vector<Vector3> &points, double share)
{
  Box box = Box::empty();
  for (const Vector3 &point : points)
    box.include(point);
  return box.widened(share * norm(box.upper - box.lower));
}

bool meet(const Box &a, const Box &b)
{
  const auto is_below = [](const Vector3 &p, const Vector3 &q) {
    return p.x <= q.x && p.y <= q.y && p.z <= q.z;
  };
  return is_below(a.lower, b.upper) && is_below(b.lower, a.upper);
}
} // namespace

ParentCells::ParentCells(const std::filesystem::path &folder, unsigned index, const NestingHead &head,
                         const Region &region)
{
  constexpr std::size_t cells_at_once = 1024;
  const Box wanted = box_around(region.lattice(), 0.01);
  const Matrix to_powers = points_to_powers(lobatto(n_map).nodes);
  std::vector<Box> kept;
  for (std::size_t rank = 0; rank + 1 < head.first_cells.size(); ++rank) {
    const auto n_cells = static_cast<std::size_t>(head.first_cells[rank + 1] - head.first_cells[rank]);
    const NestingPiece piece(folder / run_files::nesting_piece(index, static_cast<int>(rank)), head, n_cells);
    std::vector<double> numbers;
    for (std::size_t c = 0; c < n_cells; ++c) {
      if (c % cells_at_once == 0)
        numbers = piece.points(c, std::min(cells_at_once, n_cells - c));
      std::vector<Vector3> points;
      for (std::size_t i = c % cells_at_once * n_map * n_map; points.size() < Cell().powers.size(); ++i)
        points.push_back({numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]});
      const Box box = box_around(points, 0.05);
      if (!meet(box, wanted))
        continue;
      kept.push_back(box);
      Cell &cell = cells.emplace_back(Cell{head.first_cells[rank] + static_cast<std::int64_t>(c), {}});
      for (int power = 0; power < n_map * n_map; ++power)
        for (int p = 0; p < n_map * n_map; ++p)
          cell.powers[power] = cell.powers[power] + to_powers(power % n_map, p % n_map) *
                                                        to_powers(power / n_map, p / n_map) * points[p];
    }
  }
  boxes = BoxTree(kept);
}

// The rule of Gauss and Newton. Its steps are cut short, as a polar cell's map has no inverse at the pole.
Reference<double> ParentCells::Cell::reference(const Vector3 &point) const
{
  constexpr int most_steps = 30;
  Reference<double> at{0, 0};
  for (int step = 0; step < most_steps; ++step) {
    Vector3 value{};
    Vector3 along_x{};
    Vector3 along_y{};
    for (int j = n_map - 1; j >= 0; --j) {
      Vector3 row{};
      Vector3 row_slope{};
      for (int i = n_map - 1; i >= 0; --i) {
        row_slope = at.x * row_slope + row;
        row = at.x * row + powers[j * n_map + i];
      }
      along_y = at.y * along_y + value;
      along_x = at.y * along_x + row_slope;
      value = at.y * value + row;
    }
    const Vector3 misfit = point - value;
    const double xy = dot(along_x, along_y);
    const double yy = dot(along_y, along_y);
    const double xx = dot(along_x, along_x) + 1e-12 * yy;
    const double dx = (yy * dot(along_x, misfit) - xy * dot(along_y, misfit)) / (xx * yy - xy * xy);
    const double dy = (xx * dot(along_y, misfit) - xy * dot(along_x, misfit)) / (xx * yy - xy * xy);
    at = {std::clamp(at.x + std::clamp(dx, -0.7, 0.7), -1.2, 1.2),
          std::clamp(at.y + std::clamp(dy, -0.7, 0.7), -1.2, 1.2)};
    if (std::abs(dx) + std::abs(dy) < 1e-9)
      break;
  }
  return at;
}

std::optional<ParentCells::Site> ParentCells::find(const Vector3 &point) const
{
  std::optional<Site> best;
  double nearest = 1.1;
  for (const int c : boxes.meeting({point, point})) {
    const Reference<double> at = cells[c].reference(point);
    if (const double outward = std::max(std::abs(at.x), std::abs(at.y)); outward < nearest) {
      nearest = outward;
      best = Site{cells[c].key, {std::clamp(at.x, -1., 1.), std::clamp(at.y, -1., 1.)}};
    }
  }
  return best;
}
} // namespace bora::internal
