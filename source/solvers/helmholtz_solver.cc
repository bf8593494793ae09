#include "solvers/helmholtz_solver.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"
#include "solvers/chebyshev.h"
#include "solvers/dense_blocks.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Even a guess that meets the tolerance is improved by this factor: it is an extrapolation in time, and
/// would by itself be an unstable scheme.
constexpr double least_reduction = 1e-2;

/// Round-off allows no more.
constexpr double greatest_reduction = 1e-14;

Gmres<double> make_gmres(const Space &space)
{
  // The paper's block Jacobi preconditioner takes hundreds of iterations, and suffers from early restarts.
  constexpr int restart_length = 50;
  return {space.communicator(), space.n_nodes(Kind::pressure), inner_products_by_cells<double>(space),
          restart_length};
}
} // namespace

void SolverParameters::declare(const ParameterSection &section)
{
  section.add_choice("Preconditioner", preconditioner, {"default", "block-Jacobi"},
                     "The default is Chebyshev smoothing by cells, with algebraic multigrid where cells are "
                     "small. Block Jacobi is the paper's.");
  section.add("Tolerance", tolerance, {1e-15, 5e-2},
              "GMRES stops when its residual is below this share of the right-hand side. In three dimensions "
              "the share is of the residual that extrapolation in time leaves, so that it follows the step's "
              "own error, and the default is 1e-3.");
  section.add("Maximum iterations", max_iterations, {1, 1e6},
              "A solve that needs more iterations than this fails its step.");
}

HelmholtzSolver::HelmholtzSolver(const Operators &operators, const SolverParameters &parameters,
                                 const TypicalProblem &typical, Timings &timings)
    : operators(&operators), parameters(parameters), timings(&timings), gmres(make_gmres(operators.space())),
      multigrid(operators.space(), typical)
{
}

void HelmholtzSolver::reinit()
{
  gmres = make_gmres(operators->space());
  multigrid.reinit();
}

LinearMap<double> HelmholtzSolver::make_preconditioner(const HelmholtzOperator &helmholtz, double weight)
{
  const Timings::Scope scope(*timings, "preconditioner set-up");
  const auto as_map = [](auto preconditioner) -> LinearMap<double> {
    return [held = std::move(preconditioner)](const double *in, double *out) mutable { held.apply(in, out); };
  };
  if (parameters.preconditioner == SolverParameters::Preconditioner::block_jacobi)
    return as_map(DenseBlocks(helmholtz));
  multigrid.prepare(weight);
  return as_map(ChebyshevPreconditioner(helmholtz, multigrid));
}

int HelmholtzSolver::solve(const HelmholtzCoefficients &coefficients, double weight, const Nodal &rhs,
                           Nodal &pressure)
{
  const Timings::Scope scope(*timings, "Helmholtz solve");
  const Space &space = operators->space();
  const HelmholtzOperator helmholtz(*operators, operators->faces(), coefficients);
  Nodal residual(rhs.size());
  helmholtz.apply(pressure.data(), residual.data());

  const double *area = operators->area(Kind::pressure).data();
  const double *used = operators->weights(Kind::pressure).data();
  Array<double> scaled_rhs(rhs.size());
  for_each_index(rhs.size(), [&](std::size_t i) {
    scaled_rhs[i] = used[i] == 0 ? 0 : area[i] * rhs[i];
    residual[i] = used[i] == 0 ? 0 : scaled_rhs[i] - residual[i];
  });
  const std::vector<double> squares = inner_products_by_cells<double>(space)(
      {{scaled_rhs.data(), scaled_rhs.data()}, {residual.data(), residual.data()}});
  if (squares[1] == 0)
    return 0;

  GmresResult result{0, false, HUGE_VAL};
  if (std::isfinite(squares[1])) {
    const double reduction = parameters.tolerance * std::sqrt(squares[0] / squares[1]);
    result = gmres.solve([&](const double *in, double *out) { helmholtz.apply(in, out); },
                         make_preconditioner(helmholtz, weight), residual.data(), pressure.data(),
                         std::clamp(reduction, greatest_reduction, least_reduction),
                         parameters.max_iterations, std::sqrt(squares[1]));
  }
  if (!result.converged) {
    const WorstNode worst(space, Kind::pressure,
                          tabulate(residual.size(), [&](std::size_t i) { return std::abs(residual[i]); }));
    throw NumericalError(result.failure(worst.place));
  }
  return result.iterations;
}
} // namespace bora::internal
