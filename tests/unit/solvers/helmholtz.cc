#include "geometry/every_mesh.h"
#include "solvers/helmholtz_solver.h"
#include "solvers/shifted_laplacian.h"

namespace bora::internal
{
namespace
{
/// A random pressure, and the right-hand side that the DG gradient and divergence make of it.
class ParallelHelmholtz : public OnEveryMesh
{
protected:
  /// Waves cross this many cells in a stage, and @p turning is the Coriolis parameter times the stage's
  /// weight.
  void pose(double courant, double turning)
  {
    const double cell_area = operators.domain_area() / static_cast<double>(mesh.n_global_cells());
    shift = 1 / (courant * courant * cell_area);
    const auto constant = [&](double value) { return Nodal(space.n_nodes(Kind::velocity), value); };
    coefficients = {Nodal(space.n_nodes(Kind::pressure), shift),
                    {{{constant(1), constant(turning)}, {constant(-turning), constant(1)}}}};
    exact = Nodal(space.n_nodes(Kind::pressure), 0.);
    // Each cell seeds its own values, so that every number of ranks solves the same problem.
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      generator.seed(mesh.key(cell));
      const int size = space.size(Kind::pressure, cell);
      for (int node = 0; node < size * size; ++node)
        exact[space.first_node(Kind::pressure, cell) +
              static_cast<std::size_t>(node) * Space::node_stride()] = uniform();
    }
    const NodalVector slope = operators.gradient(exact);
    const auto turned = [&](int c, double by) {
      return tabulate(slope[c].size(), [&](std::size_t i) { return slope[c][i] + by * slope[1 - c][i]; });
    };
    const Nodal divergence = operators.divergence({turned(0, turning), turned(1, -turning)});
    rhs = tabulate(exact.size(), [&](std::size_t i) { return shift * exact[i] - divergence[i]; });
  }

  double error(const Nodal &pressure) const
  {
    return std::sqrt(operators.mean(Kind::pressure, tabulate(exact.size(), [&](std::size_t i) {
                                      return std::pow(pressure[i] - exact[i], 2);
                                    })));
  }

  int solve(SolverParameters::Preconditioner preconditioner)
  {
    Timings timings;
    HelmholtzSolver solver(
        operators, {preconditioner, 1e-10, 1000},
        [this](const Vector3 & /*point*/) {
          return TypicalCoefficients{shift, 1};
        },
        timings);
    Nodal pressure(exact.size(), 0.);
    const int iterations = solver.solve(coefficients, 1, rhs, pressure);
    EXPECT_LT(error(pressure), 1e-5);
    return iterations;
  }

  Operators operators{space};
  double shift = 0;
  HelmholtzCoefficients coefficients;
  Nodal exact;
  Nodal rhs;
};

TEST_P(ParallelHelmholtz, IterationsStayFewAtAnyCourantNumber)
{
  for (const double courant : {0.1, 1., 10.}) {
    pose(courant, 0.1);
    EXPECT_LE(solve(SolverParameters::Preconditioner::chebyshev_multigrid), 30) << courant;
  }
}

TEST_P(ParallelHelmholtz, BlockJacobiFindsTheSameSolution)
{
  pose(0.2, 0.1);
  solve(SolverParameters::Preconditioner::block_jacobi);
}

void invert(const Operators &operators, const std::vector<double> &shifts,
            const std::vector<const double *> &rhs, const std::vector<double *> &solutions)
{
  ShiftedLaplacians<double> inverses(operators);
  inverses.set_shifts(shifts);
  inverses.apply(rhs, solutions);
}

TEST_P(ParallelHelmholtz, ShiftedLaplacianRemovesMostOfAnError)
{
  // One fixed pass does less for the very thin cells of polar rows, and leaves up to 0.52 on such meshes.
  const bool has_poles = GetParam().type == MeshParameters::Type::longitude_latitude ||
                         GetParam().type == MeshParameters::Type::reduced;
  for (const double courant : {0.3, 5.}) {
    pose(courant, 0);
    invert(operators, {shift}, {rhs.data()}, {rhs.data()});
    EXPECT_LT(error(rhs), (has_poles ? 0.6 : 0.3) * error(Nodal(rhs.size(), 0.))) << courant;
  }
}

TEST_P(ParallelHelmholtz, ShiftedLaplaciansDoNotFeelEachOther)
{
  pose(1, 0);
  const std::vector<double> shifts{shift, 100 * shift, shift / 100};
  std::vector<Nodal> together(shifts.size(), rhs);
  invert(operators, shifts, {rhs.data(), rhs.data(), rhs.data()},
         {together[0].data(), together[1].data(), together[2].data()});
  for (std::size_t s = 0; s < shifts.size(); ++s) {
    Nodal alone = rhs;
    invert(operators, {shifts[s]}, {rhs.data()}, {alone.data()});
    EXPECT_EQ(alone, together[s]) << s;
  }
}

INSTANTIATE_TEST_SUITE_P(EveryMesh, ParallelHelmholtz, every_mesh(), testing::PrintToStringParamName());
} // namespace
} // namespace bora::internal
