#include "adaptivity/cell_data.h"
#include "adaptivity/indicator.h"
#include "geometry/every_mesh.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
class ParallelAdaptivity : public OnEveryMesh
{
protected:
  Operators operators{space};
  Field field{space, Kind::pressure};
};

TEST_P(ParallelAdaptivity, ADegreeFollowsTheTopModesAndNotTheMean)
{
  // All cells have the same slope and a huge mean. The top mode is large, middling or absent.
  const std::array<double, 3> top_modes{0, 3e-3, 0.1};
  for (int cell = 0; cell < mesh.n_cells(); ++cell) {
    field.cell(cell)[0] = 1e6;
    field.cell(cell)[1] = 1;
    field.cell(cell)[4] = top_modes[cell % 3];
  }
  const std::vector<int> degrees = indicated_degrees(operators, {{{field}, 0}}, 1e-3);
  const std::vector<int> under_noise = indicated_degrees(operators, {{{field}, 1}}, 1e-3);
  for (int cell = 0; cell < mesh.n_cells(); ++cell) {
    EXPECT_EQ(degrees[cell], 3 + cell % 3);
    EXPECT_EQ(under_noise[cell], 3);
  }
}

TEST_P(ParallelAdaptivity, AChangeOfDegreesKeepsTheMass)
{
  std::vector<int> degrees;
  for (int cell = 0; cell < mesh.n_cells(); ++cell) {
    std::generate_n(field.cell(cell), 25, [&] { return uniform(); });
    degrees.push_back(1 + cell % 4);
  }
  const double before = operators.mean(Kind::pressure, field.nodal());
  const CellData cells = to_cell_data({&field}, degrees);
  space.set_degrees(degrees);
  operators.reinit();
  from_cell_data(cells, {&field});
  EXPECT_NEAR(operators.mean(Kind::pressure, field.nodal()), before, 1e-13);
}

INSTANTIATE_TEST_SUITE_P(EveryMesh, ParallelAdaptivity, every_mesh(), testing::PrintToStringParamName());
} // namespace
} // namespace bora::internal
