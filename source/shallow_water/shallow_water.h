#pragma once

#include <bora/equations/problems.h>

#include "discretization/face_pressure.h"
#include "equations/equations.h"
#include "solvers/helmholtz_solver.h"

namespace bora::internal
{
/**
 * The rotating shallow-water equations for the depth h and the wind u over the orography b:
 *
 *     Dh/Dt = -h div u,    Du/Dt = -g grad(h + b) - f k × u.
 *
 * The orography lies in the depth's space, so a lake at rest stays at rest.
 */
class ShallowWater : public DynamicEquations
{
public:
  /// The variables' places in a list of fields.
  struct Var
  {
    enum
    {
      h,
      u,
      v
    };
  };

  /// Throws InputError if the initial depth is not positive.
  ShallowWater(const ShallowWaterProblem &problem, double gravity, const Operators &operators,
               const SolverParameters &solver_parameters, Timings &timings);

  std::vector<Variable> variables() const override;
  Fields initial_state() const override;
  void reinit() override;
  Fields tendency(const Fields &q) const override;
  Solution solve(Fields rhs, const Fields &estimate, double tau) override;
  void check(const Fields &q) const override;
  Nodal density(const Fields &q) const override { return q[Var::h].nodal(); }
  double restore_mass(Fields &q, double mean) const override;
  void add_ground(double factor, Fields &q) const override { q[Var::h].add(factor, ground()); }
  Nodal wave_speed(const Fields &q) const override;
  NamedValues invariants(const Fields &q) const override;

  /// The orography b, in m.
  Field ground() const { return {space, Kind::pressure, orography[0]}; }

  /// In m/s².
  double gravity() const { return g; }

  /// In 1/s, at the velocity nodes.
  const Nodal &coriolis_parameter() const { return coriolis[0]; }

private:
  Nodal surface_height(const Field &depth) const;

  /// @p factor times -f k × u.
  NodalVector coriolis_force(const NodalVector &u, double factor) const;

  const ShallowWaterProblem &problem;
  const double g; ///< m/s²
  const Operators &operators;
  const Space &space;
  Coefficients orography;
  Coefficients coriolis;
  Coefficients coriolis_at_depth;
  double largest_coriolis = 0; ///< Of |f| on all ranks.
  HelmholtzSolver solver;
  std::optional<FacePressure> face_pressure; ///< Only if the velocity has the higher degree.
};
} // namespace bora::internal
