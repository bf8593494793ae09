#include "discretization/sites.h"
#include "geometry/every_mesh.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
class ParallelPointLocation : public OnEveryMesh
{
protected:
  static bool has_polar_faces()
  {
    return GetParam().type == MeshParameters::Type::longitude_latitude ||
           GetParam().type == MeshParameters::Type::reduced;
  }
};

TEST_P(ParallelPointLocation, ReferenceInvertsPosition)
{
  for (int trial = 0; trial < 500; ++trial) {
    const Chart &chart = space.chart(any_cell());
    const Reference<double> at{uniform(), uniform()};
    const Reference<double> found = chart.reference(chart.position_of(chart.point(at)));
    ASSERT_LT(std::hypot(found.x - at.x, found.y - at.y), 1e-10);
  }
}

TEST_P(ParallelPointLocation, SegmentsCoverEachFaceAndLieOnTheNeighbours)
{
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int face = 0; face < n_faces; ++face) {
      const Chart &chart = space.chart(cell);
      double covered = -1;
      for (const FaceSegment &segment : space.graph()[cell].faces[face]) {
        ASSERT_NEAR(segment.begin, covered, 1e-9);
        covered = segment.end;
        const double share = uniform(0, 1);
        const double own = segment.begin + share * (segment.end - segment.begin);
        const double other =
            segment.neighbour_begin + share * (segment.neighbour_end - segment.neighbour_begin);
        ASSERT_LT(distance(chart, chart.position(on_face(face, own)),
                           space.chart(segment.neighbour).position(on_face(segment.neighbour_face, other))),
                  1e-10);
      }
      const Vector3 middle = chart.position(on_face(face, 0));
      const bool is_border =
          on_sphere() ? std::abs(middle.z) > 1 - 1e-12 && has_polar_faces()
                      : (chart.periods().y == 0 && std::abs(2 * middle.y - height) > height - 1e-6) ||
                            (chart.periods().x == 0 && std::abs(2 * middle.x - width) > width - 1e-6);
      ASSERT_EQ(covered, is_border ? -1 : 1);
    }
}

TEST_P(ParallelPointLocation, AWalkEndsInTheCellThatHoldsAPositionWithinReach)
{
  for (const double share : {0.03, 0.3, 1.}) {
    const double reach = share * (on_sphere() ? 2 : width);
    const CellGraph graph(mesh, reach);
    for (int trial = 0; trial < 2000; ++trial) {
      const int start = any_cell();
      const Vector3 shift = 0.5 * reach * Vector3{uniform(), uniform(), on_sphere() ? uniform() : 0};
      Vector3 position = graph[start].chart.position<double>({uniform(), uniform()}) + shift;
      if (on_sphere())
        position = normalized(position);
      else if (mesh.domain().periods().y == 0) // Beyond a wall, the nearest point of the wall counts.
        position.y = std::clamp(position.y, 0., height);
      if (!on_sphere() && graph[start].chart.periods().x == 0)
        position.x = std::clamp(position.x, 0., width);

      const Chart &chart = graph[graph.locate(position, start)].chart;
      const Reference<double> at = chart.reference(position);
      EXPECT_LT(std::max(std::abs(at.x), std::abs(at.y)), 1 + 1e-9);
      EXPECT_LT(distance(chart, chart.position(at), position), 1e-10);
      if (HasFailure())
        break;
    }
  }
}

TEST_P(ParallelPointLocation, EachPointIsFoundOnOneRankEvenOnEdgesCornersAndPoles)
{
  const auto coordinate = [&] { return std::clamp(uniform(-2, 2), -1., 1.); };
  std::vector<Vector3> own_points(600);
  for (Vector3 &point : own_points)
    point = space.chart(any_cell()).point({coordinate(), coordinate()});

  const SiteFinder finder(space);
  std::vector<double> finds;
  for (const Vector3 &point : ranks.all_gather(own_points)) {
    const std::optional<Site> site = finder.find(point);
    finds.push_back(site ? 1 : 0);
    if (site) {
      const Chart &chart = space.chart(site->cell);
      EXPECT_LT(distance(chart, chart.point(site->at), point), 1e-9);
    }
  }
  const std::vector<double> all_finds = ranks.sum(finds);
  EXPECT_EQ(std::count(all_finds.begin(), all_finds.end(), 1.), all_finds.size());
  if (mesh.domain().shape() == Domain::Shape::slice) {
    EXPECT_FALSE(finder.find({width / 2, 990, 0})) << "under the mountain";
  }
}

INSTANTIATE_TEST_SUITE_P(Meshes, ParallelPointLocation, every_mesh(), testing::PrintToStringParamName());
} // namespace
} // namespace bora::internal
