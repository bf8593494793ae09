#include "discretization/operators.h"

#include "discretization/sites.h"
#include "geometry/every_mesh.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Random fields in cells of random degrees.
class ParallelOperators : public OnEveryMesh
{
protected:
  ParallelOperators()
  {
    std::vector<int> degrees(mesh.n_cells());
    for (int &degree : degrees)
      degree = std::uniform_int_distribution(1, space.max_degree())(generator);
    space.set_degrees(degrees);
    operators.reinit();
    velocity = {random_nodal(Kind::velocity), random_nodal(Kind::velocity)};
  }

  Nodal random_nodal(Kind kind)
  {
    Field field(space, kind);
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      std::generate_n(field.cell(cell), space.size(kind, cell) * space.size(kind, cell),
                      [&] { return uniform(); });
    return field.nodal();
  }

  double mean_product(Kind kind, const Nodal &a, const Nodal &b) const
  {
    return operators.mean(kind, tabulate(a.size(), [&](std::size_t i) { return a[i] * b[i]; }));
  }

  static double value(const Field &field, int cell, const Reference<double> &at)
  {
    return values_at({&field}, {{cell, at}})[0][0];
  }

  /// The outward flux of the conforming wind, per reference length.
  static double outflow(const Fields &wind, int cell, int face, double along)
  {
    return (face % 2 == 0 ? -1 : 1) * value(wind[face / 2], cell, on_face(face, along));
  }

  /// The size of a unit velocity's flux.
  double flux_scale() const { return on_sphere() ? earth::radius : width; }

  Operators operators{space};
  NodalVector velocity;
};

TEST_P(ParallelOperators, TheDivergenceIsTheNegativeAdjointOfTheGradient)
{
  const Nodal pressure = random_nodal(Kind::pressure);
  const NodalVector gradient = operators.gradient(pressure);
  const double work = mean_product(Kind::velocity, gradient[0], velocity[0]) +
                      mean_product(Kind::velocity, gradient[1], velocity[1]);
  EXPECT_NEAR(mean_product(Kind::pressure, pressure, operators.divergence(velocity)), -work,
              1e-10 * std::abs(work));
}

TEST_P(ParallelOperators, AConstantHasNoGradientAndADivergenceNoMean)
{
  for (const Nodal &component : operators.gradient(Nodal(space.n_nodes(Kind::pressure), 1.)))
    EXPECT_LT(std::sqrt(mean_product(Kind::velocity, component, component)) * flux_scale(), 1e-10);
  EXPECT_LT(std::abs(operators.mean(Kind::pressure, operators.divergence(velocity))) * flux_scale(), 1e-11);
}

TEST_P(ParallelOperators, TheConformingWindHasTheDiscreteDivergence)
{
  constexpr double nudge = 1e-5;
  const Fields wind = operators.conforming_wind(velocity);
  const Nodal divergence = operators.divergence(velocity);
  for (int trial = 0; trial < 200; ++trial) {
    const int cell = any_cell();
    const int n = space.size(Kind::pressure, cell);
    const int node = std::uniform_int_distribution(0, n * n - 1)(generator);
    const double x = gauss(n).nodes[node % n];
    const double y = gauss(n).nodes[node / n];
    const double spread = value(wind[0], cell, {x + nudge, y}) - value(wind[0], cell, {x - nudge, y}) +
                          value(wind[1], cell, {x, y + nudge}) - value(wind[1], cell, {x, y - nudge});
    const std::size_t i = space.first_node(Kind::pressure, cell) + node * Space::node_stride();
    ASSERT_NEAR(spread / (2 * nudge), operators.area(Kind::pressure)[i] * divergence[i], 1e-6 * flux_scale());
  }
}

TEST_P(ParallelOperators, TheConformingWindStopsAtWallsAndIsContinuousUpToTheLowerDegree)
{
  const Fields wind = operators.conforming_wind(velocity);
  const Rule &rule = gauss(space.max_degree() + 2);
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int face = 0; face < n_faces; ++face) {
      const std::vector<FaceSegment> &segments = space.graph()[cell].faces[face];
      if (segments.empty()) {
        ASSERT_NEAR(outflow(wind, cell, face, uniform()), 0, 1e-11 * flux_scale());
      }
      if (segments.size() != 1 || segments[0].neighbour >= mesh.n_cells() ||
          segments[0].neighbour_begin * segments[0].neighbour_end != -1)
        continue;
      const FaceSegment &shared = segments[0];
      const int lower_degree = std::min(space.degree(cell), space.degree(shared.neighbour));
      const int power = std::uniform_int_distribution(0, lower_degree)(generator);
      double moment = 0;
      for (std::size_t q = 0; q < rule.nodes.size(); ++q) {
        const double along = rule.nodes[q];
        moment += rule.weights[q] * std::pow(along, power) *
                  (outflow(wind, cell, face, along) +
                   outflow(wind, shared.neighbour, shared.neighbour_face, shared.neighbour_end * along));
      }
      ASSERT_NEAR(moment, 0, 1e-9 * flux_scale());
    }
}

TEST_P(ParallelOperators, ValuesOfTheWrongKindAreRefused)
{
  const Nodal pressure = random_nodal(Kind::pressure);
  EXPECT_THROW(operators.gradient(velocity[0]), std::logic_error);
  EXPECT_THROW(operators.divergence({pressure, pressure}), std::logic_error);
  EXPECT_THROW(Field(space, Kind::velocity, pressure), std::logic_error);
  EXPECT_THROW(Field(space, Kind::velocity).add(1, Field(space, Kind::pressure)), std::logic_error);
}

TEST_P(ParallelOperators, AnExchangeOfSeveralLevelsEqualsOneForEach)
{
  constexpr int n_levels = 3;
  const FaceExchange &single = operators.faces();
  const FaceExchange stacked(space, Kind::pressure, n_levels);
  Array<double> own = stacked.make_traces();
  Array<double> neighbours = stacked.make_traces();
  std::generate(own.begin(), own.end(), [&] { return uniform(); });
  stacked.exchange(FaceQuantity::flux, own, neighbours);

  const std::size_t last = space.batches().size() - 1;
  ASSERT_EQ(stacked.start(last), n_levels * single.start(last));
  const std::size_t stride = Space::node_stride();
  const std::size_t size = single.start(last) + n_faces * (space.batches()[last].degree + 1) * stride;
  for (int level = 0; level < n_levels; ++level) {
    const auto in_stack = [&](std::size_t i) {
      return (i / stride * n_levels + level) * stride + i % stride;
    };
    Array<double> on_level = single.make_traces();
    Array<double> expected = single.make_traces();
    for (std::size_t i = 0; i < size; ++i)
      on_level[i] = own[in_stack(i)];
    single.exchange(FaceQuantity::flux, on_level, expected);
    int n_wrong = 0;
    for (std::size_t i = 0; i < size; ++i)
      n_wrong += neighbours[in_stack(i)] == expected[i] ? 0 : 1;
    EXPECT_EQ(n_wrong, 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Meshes, ParallelOperators, every_mesh(), testing::PrintToStringParamName());
} // namespace
} // namespace bora::internal
