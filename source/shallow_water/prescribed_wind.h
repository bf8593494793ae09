#pragma once

#include <bora/equations/problems.h>

#include "equations/equations.h"

namespace bora::internal
{
/**
 * Air in a given wind on the sphere: Dρ/Dt = -ρ div u, from ρ = 1. PureTransport steps it. The wind is among
 * the variables for output, Courant numbers and adaptivity; trajectories take it from the problem itself.
 */
class PrescribedWind : public Equations
{
public:
  /// The variables' places in a list of fields.
  struct Var
  {
    enum
    {
      rho,
      u,
      v
    };
  };

  PrescribedWind(const PrescribedWindProblem &problem, const Operators &operators);

  std::vector<Variable> variables() const override;
  Fields initial_state() const override;
  void reinit() override { places.reinit(); }
  void check(const Fields &q) const override;
  Nodal density(const Fields &q) const override { return q[Var::rho].nodal(); }
  double restore_mass(Fields &q, double mean) const override;
  Nodal wave_speed(const Fields &q) const override;
  NamedValues invariants(const Fields &q) const override;

  /// The variables with the given density, and the wind at @p time (s). Collective.
  Fields state_at(double time, const Nodal &density) const;

  /// The Cartesian velocity in m/s, at a unit vector.
  Vector3 velocity(const Vector3 &point, double time) const;

private:
  const PrescribedWindProblem &problem;
  const Operators &operators;
  const Space &space;
  Coefficients places; ///< At the velocity nodes: longitude, latitude, and east in the cell's frame.
};
} // namespace bora::internal
