#pragma once

#include <bora/equations/problems.h>

#include "equations/equations.h"
#include "slice/layering.h"
#include "slice/slice_parameters.h"
#include "solvers/helmholtz_solver.h"

namespace bora::internal
{
/**
 * The compressible Euler equations on a vertical slice, in the perturbations π' and θ' of the Exner pressure
 * Π and the potential temperature Θ about a hydrostatic reference (π*, θ*):
 *
 *     Dπ'/Dt = -(R/cv) Π div u - w dπ* / dz,    Du/Dt = -cp Θ grad π' + k g θ'/θ*,    Dθ'/Dt = -w dθ* / dz.
 *
 * With m = π*^(cv/R) the first is -(R/cv) (Π/m) div(m u) plus a slow remainder. That gives the implicit
 * stages the Helmholtz problem of shallow water.
 */
class EulerSlice : public DynamicEquations
{
public:
  /// The places of π', u, w and θ' in a list of fields.
  struct Var
  {
    enum
    {
      pi,
      u,
      w,
      theta
    };
  };

  EulerSlice(const SliceProblem &problem, const SliceParameters &parameters, const SliceExtent &extent,
             const Operators &operators, const SolverParameters &solver_parameters, Timings &timings);

  std::vector<Variable> variables() const override;
  Fields initial_state() const override;
  void reinit() override;
  Fields layering() const override;
  Fields tendency(const Fields &q) const override;
  void add_sources(const Fields &q, double time, double factor, Fields &sum) const override;
  Solution solve(Fields rhs, const Fields &estimate, double tau) override;
  void check(const Fields &q) const override;
  Nodal density(const Fields &q) const override;
  double restore_mass(Fields &q, double mean) const override;
  Nodal wave_speed(const Fields &q) const override;
  NamedValues invariants(const Fields &q) const override;

  /// Each of AirGuard::measures(), at the velocity nodes.
  std::vector<Nodal> guarded_measures(const Fields &q) const;

  /// The corrections for air that is stratified otherwise than the reference, if they apply.
  const std::optional<Layering> &corrections() const { return layers; }

private:
  /// The components of the two sets of coefficients. The last three exist at the velocity nodes only.
  enum Component
  {
    exner,
    theta,
    mass_weight, ///< m
    height,
    damping,
    sponge_u,
    sponge_theta
  };

  Coefficients sample(Kind nodes, const SliceExtent &extent) const;

  /// The whole of Π or Θ at some nodes.
  Nodal total(Component reference, const Field &perturbation, Kind nodes) const;

  /// The slope in z of θ*, and of any layered part of θ', at the velocity nodes.
  Nodal stratification() const;

  /// div(m u)
  Nodal weighted_divergence(const NodalVector &u) const;

  const SliceProblem &problem;
  SliceParameters parameters;
  const Operators &operators;
  const Space &space;
  Coefficients at_pressure;
  Coefficients at_velocity;
  std::optional<Layering> layers;
  HelmholtzSolver solver;
};
} // namespace bora::internal
