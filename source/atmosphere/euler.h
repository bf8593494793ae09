#pragma once

#include "atmosphere/mode_preconditioner.h"
#include "atmosphere/momentum.h"
#include "atmosphere/side_forcing.h"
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
template <typename Real>
class CompressibleEuler : public Dynamics<BasicVolumeField<Real>>
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;
  using Columns = BasicColumns<Real>;
  using Background = BasicBackground<Real>;

  /// As add_sources().
  using Forcing = std::function<void(const VolumeFields &q, double time, double factor, VolumeFields &sum)>;

  /// The @p forcing may be empty, and the open @p sides null.
  CompressibleEuler(const Background &background, Forcing forcing, const OpenSides *sides,
                    const SolverParameters &solver, Timings &timings);

  /// Follows a change of the space, after the background has.
  void reinit();

  void begin_step(const VolumeFields &q, double weight) override;
  VolumeFields tendency(const VolumeFields &q) const override { return with_tendency(0, q, 1); }
  VolumeFields forward_step(const VolumeFields &q, double length) const override
  {
    return with_tendency(1, q, length);
  }
  void add_sources(const VolumeFields &q, double time, double factor, VolumeFields &sum) const override;
  void relax(const VolumeFields &estimate, double time, double weight, VolumeFields &rhs) const override;
  BasicSolution<VolumeField> solve(VolumeFields rhs, const VolumeFields &estimate, double weight) override;
  void add_stabilization(const VolumeFields &q, const VolumeFields &estimate, double weight,
                         VolumeFields &sum) const override;

private:
  /// @p share × q + @p factor × f(q), for the @p variables q.
  VolumeFields with_tendency(double share, const VolumeFields &variables, double factor) const;

  /// Turns the @p rhs into what the wind and θ' would be without the pressure. Returns C in θ' = θ₀ - C w.
  VolumeField eliminate(VolumeFields &rhs, const VolumeFields &estimate, double weight);

  /// Sets @p out to π' + τ × expansion, for the wind that responds to the @p pressure π'. With what is @p
  /// unpushed, that wind is the whole one, and the right-hand side is subtracted.
  void apply_helmholtz(const Pack *pressure, const VolumeFields *unpushed, Pack *out) const;

  /// Replaces the right-hand side of π' by the solution, and returns the iterations.
  int solve_for_pressure(VolumeFields &unpushed, const VolumeField &estimate, double weight);

  void reinit_storage();

  /// What Coriolis's force and the sponges add to u and v in a second, if those are zero.
  std::array<Pack, 2> steady_force(std::size_t c, std::size_t i) const;

  const Background &background;
  const Columns &columns;
  Forcing forcing;
  const OpenSides *sides;
  SolverParameters solver;
  Timings &timings;
  Wind geostrophic_wind;
  bool turns_about_background; ///< If so, the case's wind takes the place of that one.

  mutable std::optional<Momentum<Real>> momentum;
  mutable std::optional<SideForcing<Real>> side_forcing;
  ModePreconditioner<Real> preconditioner;
  std::optional<Gmres<Real>> gmres;
  double preconditioned_weight = 0;
  VolumeField excess_lapse; ///< Γ = max(∂θ'/∂z, 0) at the step's start.
  VolumeField compression;  ///< τ (R/cv) Π/(m J), the weight of div(m v) J in the π' equation.
  VolumeField drift;        ///< τ g π'/(cp θ* π*), that of w.
};
} // namespace bora::internal
