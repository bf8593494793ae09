#include "geometry/every_mesh.h"
#include "tracers/volume_limiter.h"

namespace bora::internal
{
namespace
{
/// Three layers of degree 2 over cells of mixed degrees, and a hill.
class ParallelColumns : public OnEveryMesh
{
protected:
  Space &with_mixed_degrees(Space &equal)
  {
    std::vector<int> degrees(mesh.n_cells());
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      degrees[cell] = 1 + static_cast<int>(mesh.key(cell) * 7 % 3);
    equal.set_degrees(degrees);
    return equal;
  }

  VolumeField noise(double lowest = -1, double highest = 1)
  {
    return columns.sample([&](const Location &, double) { return uniform(lowest, highest); });
  }

  Space equal_degrees{mesh, 3, 0};
  Operators operators{with_mixed_degrees(equal_degrees)};
  Columns columns{
      operators, {3, 2, 9e3, 2}, [](const Location &at) { return 500 * std::sin(at.place.latitude + at.x); }};
};

void expect_same(const Nodal &found, const Nodal &expected, const Nodal &weights)
{
  double largest = 0;
  double difference = 0;
  for (std::size_t i = 0; i < found.size(); ++i)
    if (weights[i] > 0) {
      largest = std::max(largest, std::abs(expected[i]));
      difference = std::max(difference, std::abs(found[i] - expected[i]));
    }
  EXPECT_LT(difference, 1e-12 * largest);
}

TEST_P(ParallelColumns, EachLevelHasTheOperatorsOfTwoDimensions)
{
  const VolumeField a = noise();
  const VolumeField b = noise();
  const VolumeVector gradient = columns.levels().gradient(a);
  const VolumeField divergence = columns.levels().divergence(a, b);
  const Nodal &weights = operators.weights(Kind::pressure);
  for (const int k : {0, 4, 8}) {
    for (int d = 0; d < 2; ++d)
      expect_same(gradient[d].nodal(k), operators.gradient(a.nodal(k))[d], weights);
    expect_same(divergence.nodal(k),
                operators.divergence({a.nodal(k, Kind::velocity), b.nodal(k, Kind::velocity)}), weights);
  }
}

TEST_P(ParallelColumns, TheLimiterKeepsBoundsMassAndLinearRelations)
{
  const VolumeField density = noise(0.5, 1);
  const VolumeLimiter limiter(columns, density);
  VolumeField first = noise(-0.2, 1.3);
  VolumeField second = tabulate_like(first, [&](std::size_t i) { return 3. - 2. * first[i]; });
  limiter.enforce({{&first, {0, 1}, 0.6}, {&second, {1, 3}, 1.8}});
  const std::vector<double> masses = columns.sums<2>([&](std::size_t c, int k, std::size_t i) {
    const Pack air = columns.thickness(c, k) * density[i];
    return std::array{air * first[i], air};
  });
  EXPECT_NEAR(masses[0] / masses[1], 0.6, 1e-14);
  for (std::size_t i = 0; i < first.size(); ++i) {
    ASSERT_TRUE(all((first[i] >= Pack(0.)) & (first[i] <= Pack(1.))));
    ASSERT_LT(largest_lane(abs(2. * first[i] + second[i] - 3.)), 1e-13);
  }
}

INSTANTIATE_TEST_SUITE_P(Meshes, ParallelColumns, every_mesh(), testing::PrintToStringParamName());

TEST(FluxSystem, FindsAFluxFromItsOwnWeakForm)
{
  for (int degree = 1; degree <= max_vertical_degree; ++degree) {
    const VerticalGrid grid({4, degree, 2, 3});
    const auto flux_at = [&](double zeta) { return zeta * (2 - zeta); };
    Array<Pack> a, b, x, y;
    for (const double zeta : grid.zeta) {
      a.emplace_back(1 + zeta);
      b.emplace_back(std::exp(zeta));
      x.push_back(a.back() * flux_at(zeta));
      y.push_back(b.back() * (2 - 2 * zeta));
    }
    FluxSystem<double> system(grid, 1);
    system.factorize(0, a.data(), b.data());
    Array<Pack> flux(grid.n_levels() + 1);
    system.solve(0, x.data(), y.data(), flux.data(), x.data(), y.data());
    for (int k = 0; k < grid.n_levels(); ++k) {
      EXPECT_NEAR(largest_lane(flux[k]), flux_at(grid.flux_zeta[k]), 1e-11);
      EXPECT_NEAR(largest_lane(x[k]), flux_at(grid.zeta[k]), 1e-11);
      EXPECT_NEAR(largest_lane(y[k]), 2 - 2 * grid.zeta[k], 1e-10);
    }
  }
}
} // namespace
} // namespace bora::internal
