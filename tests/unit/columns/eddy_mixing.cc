#include "columns/columns.h"
#include "geometry/every_mesh.h"
#include "physics/turbulence.h"

namespace bora::internal
{
namespace
{
/// Four layers of degree 3 over ground that is up to 45° steep.
class ParallelEddyMixing : public OnEveryMesh
{
protected:
  VolumeField noise(double lowest, double highest)
  {
    return columns.sample([&](const Location &, double) { return uniform(lowest, highest); });
  }

  /// The sums of ρq and ρq².
  std::vector<double> moments(const VolumeField &q) const
  {
    return columns.sums<2>([&](std::size_t c, int k, std::size_t i) {
      const Pack mass = columns.thickness(c, k) * density[i];
      return std::array{mass * q[i], mass * q[i] * q[i]};
    });
  }

  double greatest(const VolumeField &q) const
  {
    return columns.worst_node(tabulate_like(q, [&](std::size_t i) { return abs(q[i]); })).first;
  }

  Space equal_degrees{mesh, 3, 0};
  Operators operators{equal_degrees};
  Columns columns{operators, {4, 3, 9e3, 4}, [](const Location &at) {
                    return 1600 * std::sin(4 * pi * at.x / width + 3 * at.place.latitude);
                  }};
  VolumeField density = columns.sample([](const Location &, double z) { return std::exp(-z / 8e3); });
};

TEST_P(ParallelEddyMixing, KeepsTheMassAndLosesVarianceAtAnyStep)
{
  const EddyCoefficients<double> coefficients{noise(0, 1e3), noise(0, 1e2)};
  for (const double step : {1., 1e2, 1e4, 1e10}) {
    const EddyMixing<double> mixing(columns, density, coefficients, 1, step);
    VolumeField q = noise(0, 1);
    const std::vector<double> first = moments(q);
    std::vector<double> last = first;
    for (int round = 0; round < 10; ++round) {
      const std::vector<double> next = moments(q.add(1, mixing.change(q)));
      EXPECT_NEAR(next[0], first[0], 1e-12 * first[0]);
      EXPECT_LT(next[1], last[1]) << step;
      last = next;
    }
  }
}

TEST_P(ParallelEddyMixing, LeavesTrueHorizontalLayersAlone)
{
  const VolumeField heights =
      columns.tabulate([&](std::size_t c, int k, std::size_t) { return columns.height(c, k); });
  const EddyMixing<double> mixing(columns, density, {noise(0, 1e4), noise(0, 0)}, 1, 100);
  EXPECT_LT(greatest(mixing.change(heights)), 1e-7);
}

INSTANTIATE_TEST_SUITE_P(, ParallelEddyMixing, every_mesh());

/// A periodic box with 500 m between nodes, and as much between levels.
class TurbulenceInABox : public testing::Test
{
protected:
  static MeshLayout layout()
  {
    MeshParameters parameters;
    parameters.type = MeshParameters::Type::box;
    parameters.cells = {8, 4};
    parameters.length = 10e3;
    parameters.sides = MeshParameters::Sides::periodic;
    return make_layout(parameters);
  }

  VolumeField sample(const std::function<double(double x, double z)> &function) const
  {
    return columns.sample([&](const Location &at, double z) { return function(at.x, z); });
  }

  /// The diffusivity (m²/s) with which the scheme damps a wave of a tracer along x, half way up, in a wind of
  /// this
  /// @p shear (1/s) and Richardson number.
  double diffusivity(double shear, double richardson) const
  {
    constexpr double wavenumber = 2 * pi / 20e3;
    const double n_squared = richardson * shear * shear;
    const Turbulence<double>::Air air{
        sample([&](double, double z) { return shear * z; }), sample([](double, double) { return 0; }),
        sample([](double, double) { return 0; }),
        sample([&](double, double z) { return 300 * std::exp(n_squared * z / 10); })};
    const VolumeField wave = sample([](double x, double) { return std::cos(wavenumber * x); });
    VolumeFields tracers{wave};
    Turbulence(parameters, columns, 10).advance(air, sample([](double, double) { return 1; }), tracers, 1);
    return (1 - tracers[0].at(0, 10) / wave.at(0, 10)) / (wavenumber * wavenumber);
  }

  TurbulenceParameters parameters;
  Mesh mesh{layout(), Communicator(MPI_COMM_SELF)};
  Space space{mesh, 4, 0};
  Operators operators{space};
  Columns columns{operators, {5, 3, 10e3, 1}, [](const Location &) { return 0.; }};
};

TEST_F(TurbulenceInABox, FollowsSmagorinskyAndLilly)
{
  const double neutral = 3 * std::pow(0.25 * 500, 2) * 0.01;
  EXPECT_NEAR(diffusivity(0.01, 0), neutral, 0.02 * neutral);
  EXPECT_NEAR(diffusivity(0.01, -1), 2 * neutral, 0.04 * neutral);
  EXPECT_NEAR(diffusivity(0.01, 0.25), neutral / 2, 0.01 * neutral);
  EXPECT_NEAR(diffusivity(0.01, 0.4), 0, 1e-6);
  EXPECT_NEAR(diffusivity(0, 0), 0, 1e-6);
}
} // namespace
} // namespace bora::internal
