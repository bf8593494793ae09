#include "geometry/local_spacing.h"

#include "geometry/mesh.h"

#include <gtest/gtest.h>

namespace bora::internal
{
namespace
{
void expect_continuous_and_at_least_each_cells(const MeshParameters &parameters)
{
  const Communicator ranks;
  const LocalSpacing spacing(parameters, 5, ranks);
  const Mesh mesh(make_layout(parameters), ranks);
  EXPECT_DOUBLE_EQ(spacing.range().highest, 8 * spacing.range().lowest);
  double least = HUGE_VAL;
  for (const Mesh::Cell &cell : mesh.cells()) {
    const double own =
        std::ldexp(spacing.range().highest, make_layout(parameters).uniform_levels - cell.level);
    least = std::min(least, spacing(cell.chart.point({0, 0})));
    for (int face = 0; face < n_faces; ++face) {
      const Reference<double> at = on_face(face, 0.3);
      const double inside = spacing(cell.chart.point({0.9999 * at.x, 0.9999 * at.y}));
      EXPECT_GT(inside, 0.999 * own);
      EXPECT_NEAR(spacing(cell.chart.point({1.0001 * at.x, 1.0001 * at.y})), inside, 1e-3 * own);
    }
  }
  EXPECT_EQ(ranks.min(least), spacing.range().lowest);
}

TEST(ParallelLocalSpacing, IsContinuousAndAtLeastThatOfEachCell)
{
  MeshParameters sphere;
  sphere.cells = {4};
  sphere.refinement = "3*(distance(lon, lat, 40, 40) < 14)";
  expect_continuous_and_at_least_each_cells(sphere);

  MeshParameters box;
  box.type = MeshParameters::Type::box;
  box.sides = MeshParameters::Sides::periodic;
  box.cells = {6, 5};
  box.refinement = "3*(x < 3000)*(y < 4000)";
  expect_continuous_and_at_least_each_cells(box);
}
} // namespace
} // namespace bora::internal
