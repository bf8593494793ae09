#pragma once

#include <bora/equations/forcing.h>

#include "atmosphere/mode_preconditioner.h"
#include "atmosphere/momentum.h"
#include "equations/dynamics.h"
#include "process/timings.h"
#include "solvers/gmres.h"
#include "solvers/helmholtz_solver.h"

namespace bora::internal
{
/**
 * The compressible Euler equations of a shallow atmosphere, in the departures π' and θ' of the Exner pressure
 * Π and the potential temperature θ from a hydrostatic reference (π*, θ*):
 *
 *     Dπ'/Dt = -(R/cv) (Π/m) div(m v) - g π' w / (cp θ* π*),      m = π*^(cv/R),
 *     Du/Dt  = -cp θ ∇π' - f k × u,
 *     Dw/Dt  = -cp θ ∂π'/∂z + g θ'/θ*,
 *     Dθ'/Dt = -w dθ* / dz.
 *
 * v = (u, w) is the wind. Sponges relax u, w and θ' at the rate σ, and the absorbing top damps w at the rate
 * α. Moist air obeys the same equations, with the density potential temperature for θ; what water adds to
 * them is left to the physics.
 */
class CompressibleEuler : public Dynamics<VolumeField>
{
public:
  /// Valid until the space changes.
  CompressibleEuler(const Background &background, std::vector<const AtmosphereForcing *> forcings,
                    const SolverParameters &solver, Timings &timings);

  /// Follows a change of the space, after the background has.
  void reinit();

  void begin_step(const VolumeFields &q, double weight) override;
  VolumeFields tendency(const VolumeFields &variables) const override;
  void add_sources(const VolumeFields &q, double time, double factor, VolumeFields &sum) const override;
  BasicSolution<VolumeField> solve(const VolumeFields &rhs, const VolumeFields &estimate,
                                   double weight) override;
  void add_stabilization(const VolumeFields &q, const VolumeFields &estimate, double weight,
                         VolumeFields &sum) const override;

  /// div v, in 1/s.
  VolumeField divergence(const VolumeFields &q) const;

private:
  /// What the wind would be without the pressure, and how θ' follows from w: θ' = theta - cooling × w.
  struct Elimination
  {
    VolumeFields unpushed;
    VolumeField cooling;
  };

  Elimination eliminate(const VolumeFields &rhs, const VolumeFields &estimate, double tau);

  /// Sets @p out to π' + τ × expansion, for the wind that responds to the @p pressure π'.
  void apply_helmholtz(const Pack *pressure, const VolumeFields *unpushed, Pack *out) const;

  /// div(m v).
  VolumeField mass_divergence(const VolumeFields &variables) const;

  /// What Coriolis's force and the sponges add to u and v in a second, if those are zero.
  std::array<Pack, 2> steady_force(std::size_t c, std::size_t i) const;

  const Background &background;
  const Columns &columns;
  std::vector<const AtmosphereForcing *> forcings;
  SolverParameters solver;
  Timings &timings;
  Wind geostrophic_wind;

  mutable std::optional<Momentum> momentum;
  std::optional<ModePreconditioner> preconditioner;
  std::optional<Gmres> gmres;
  double preconditioned_weight = 0;
  VolumeField excess_lapse; ///< Γ = max(∂θ'/∂z, 0) at the step's start.
  VolumeField compression;  ///< τ (R/cv) Π/(m J), the weight of div(m v) J in the π' equation.
  VolumeField drift;        ///< τ g π'/(cp θ* π*), that of w.
};
} // namespace bora::internal
