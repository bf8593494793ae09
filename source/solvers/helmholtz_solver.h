#pragma once

#include <bora/base/parameters.h>

#include "process/timings.h"
#include "solvers/gmres.h"
#include "solvers/helmholtz_operator.h"
#include "solvers/low_order_multigrid.h"

namespace bora::internal
{
/// The section `Solver`.
struct SolverParameters
{
  enum class Preconditioner
  {
    chebyshev_multigrid,
    block_jacobi
  };

  void declare(const ParameterSection &section);

  Preconditioner preconditioner = Preconditioner::chebyshev_multigrid;
  double tolerance = 1e-10;
  int max_iterations = 5000;
};

/// Solves the Helmholtz problem of an implicit stage. All functions are collective.
class HelmholtzSolver
{
public:
  HelmholtzSolver(const Operators &operators, const SolverParameters &parameters,
                  const TypicalProblem &typical, Timings &timings);

  /// Follows a change of the space.
  void reinit();

  /// Improves @p pressure from a guess to the solution, and returns the number of iterations. @p weight is
  /// the stage's implicit weight τ, whose square the coefficients include. Throws NumericalError on failure.
  int solve(const HelmholtzCoefficients &coefficients, double weight, const Nodal &rhs, Nodal &pressure);

private:
  LinearMap<double> make_preconditioner(const HelmholtzOperator &helmholtz, double weight);

  const Operators *operators;
  SolverParameters parameters;
  Timings *timings;
  Gmres<double> gmres;
  LowOrderMultigrid multigrid;
};
} // namespace bora::internal
