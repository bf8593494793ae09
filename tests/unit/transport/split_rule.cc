#include "transport/split_rule.h"

#include "geometry/every_mesh.h"

namespace bora::internal
{
namespace
{
class ParallelSplitRule : public OnEveryMesh
{
protected:
  using Motion = std::function<Vector3(const Vector3 &position)>;

  /// How far a motion's rules are from ideal ones.
  struct Faults
  {
    double gap = 0;    ///< The share of an arrival cell that its pieces miss or cover twice.
    double stray = 0;  ///< The share of an arrival cell that departs from outside its piece's source.
    double supply = 0; ///< The relative error in the area that departs from a source.
  };

  /// A motion that keeps areas, by up to @p size of the domain. It is the same on all ranks.
  Motion random_motion(double size)
  {
    const Vector3 random = ranks.all_gather(std::vector{Vector3{uniform(), uniform(), uniform()}}).front();
    if (on_sphere())
      return [axis = normalized(random), size](const Vector3 &position) {
        return std::cos(size) * position + std::sin(size) * cross(axis, position) +
               (1 - std::cos(size)) * dot(axis, position) * axis;
      };
    if (const Periods periods = mesh.domain().periods(); periods.y > 0)
      return [=](const Vector3 &position) {
        return position + size / 2 * Vector3{random.x * periods.x, random.y * periods.y, 0};
      };
    if (mesh.domain().periods().x > 0)
      return [=](const Vector3 &position) {
        return position + Vector3{size * (random.x * width + random.y * position.y) / 2, 0, 0};
      };
    // An eddy that fills the box, traced by the midpoint rule.
    return [=](Vector3 position) {
      const auto step = [&](const Vector3 &at) {
        const double x = pi * at.x / width;
        const double y = pi * at.y / height;
        return size * random.x / 100 *
               Vector3{width * std::sin(x) * std::cos(y), -height * std::cos(x) * std::sin(y), 0};
      };
      for (int i = 0; i < 20; ++i)
        position = position + step(position + 0.5 * step(position));
      return position;
    };
  }

  /// Of positions, so without a slice's mountain.
  static double area(const Chart &chart, const Reference<double> &at)
  {
    double area = 0;
    chart.position(at, area);
    const Vector3 along_x = chart.position<double>({1, at.y}) - chart.position<double>({-1, at.y});
    const Vector3 along_y = chart.position<double>({at.x, 1}) - chart.position<double>({at.x, -1});
    return chart.is_curved() ? area : cross(along_x, along_y).z;
  }

  const SplitRule &build(const CellGraph &graph, int cell, const Motion &motion)
  {
    constexpr int size = 7;
    CellPoints displacements{};
    displacements.set(graph[cell].chart, gauss_grid(size));
    for (int node = 0; node < gauss_grid(size).n_packs() * lanes; ++node) {
      const Vector3 shift = motion(displacements.point(node)) - displacements.point(node);
      displacements.components[0][node] = shift.x;
      displacements.components[1][node] = shift.y;
      displacements.components[2][node] = shift.z;
    }
    map.set(graph[cell].chart, displacements, size);
    rule.build(graph, cell, map, size);
    return rule;
  }

  Faults measure(const CellGraph &graph, const Motion &motion)
  {
    Faults faults;
    std::vector<double> supplied(mesh.n_global_cells());
    std::vector<double> areas(mesh.n_global_cells());
    for (int cell = 0; cell < mesh.n_cells(); ++cell) {
      const Chart &chart = graph[cell].chart;
      double covered = 0;
      double stray = 0;
      for (const SplitRule::Piece &piece : build(graph, cell, motion).pieces())
        for (int i = piece.first_pack * lanes; i < (piece.first_pack + piece.n_packs) * lanes; ++i) {
          const double weight = as_numbers(rule.weights())[i];
          if (weight == 0)
            continue;
          const Reference<double> at{as_numbers(rule.x())[i], as_numbers(rule.y())[i]};
          const Reference<double> from = graph[piece.source].chart.reference(motion(chart.position(at)));
          covered += weight;
          stray += std::max(std::abs(from.x), std::abs(from.y)) > 1.01 ? weight : 0;
          supplied[graph[piece.source].key] += weight * area(chart, at);
        }
      faults.gap = std::max(faults.gap, std::abs(covered - 1));
      faults.stray = std::max(faults.stray, stray);
      const Rule &line = gauss(8);
      for (int i = 0; i < 64; ++i)
        areas[mesh.key(cell)] += line.weights[i % 8] * line.weights[i / 8] / 4 *
                                 area(chart, {line.nodes[i % 8], line.nodes[i / 8]});
    }
    supplied = ranks.sum(supplied);
    areas = ranks.sum(areas);
    for (std::size_t key = 0; key < areas.size(); ++key)
      faults.supply = std::max(faults.supply, std::abs(supplied[key] / areas[key] - 1));
    return faults;
  }

  DepartureMap map;
  SplitRule rule;
};

TEST_P(ParallelSplitRule, AirAtRestComesFromItsOwnCellAlone)
{
  for (int cell = 0; cell < mesh.n_cells(); ++cell) {
    const auto &pieces =
        build(space.graph(), cell, [](const Vector3 &position) { return position; }).pieces();
    ASSERT_EQ(pieces.size(), 1);
    ASSERT_EQ(pieces.front().source, cell);
  }
}

TEST_P(ParallelSplitRule, PiecesTileEachArrivalCellAndEachSource)
{
  for (const double size : {1e-4, 1e-2, 0.1, 0.6}) {
    const CellGraph graph(mesh, 2 * size * (on_sphere() ? 1 : width));
    const Faults faults = measure(graph, random_motion(size));
    // A rule that missed the thin strips would be off by several times the size of the motion.
    EXPECT_LT(faults.supply, std::min(0.1, size / 2)) << "size " << size;
    EXPECT_LT(faults.gap, std::min(0.02, 5 * size)) << "size " << size;
    EXPECT_LT(faults.stray, std::min(0.02, size)) << "size " << size;
  }
}

INSTANTIATE_TEST_SUITE_P(Meshes, ParallelSplitRule, every_mesh(), testing::PrintToStringParamName());
} // namespace
} // namespace bora::internal
