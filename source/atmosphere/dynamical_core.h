#pragma once

#include <bora/equations/forcing.h>
#include <bora/physics/condensing.h>

#include "atmosphere/open_sides.h"
#include "physics/turbulence.h"
#include "solvers/helmholtz_solver.h"
#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"
#include "transport/sweep_plan.h"
#include "transport/transport.h"

namespace bora::internal
{
/**
 * All of a step that couples columns: turbulence, diffusion, and the time scheme with its transport and
 * solves.
 *
 * In single precision it rounds the state once, and works on that copy. The variables are departures from the
 * reference atmosphere, so air at rest stays so. The state between steps is always in double, and the fixers
 * that act on it keep mass and water to its round-off. All functions are collective.
 */
class DynamicalCore
{
public:
  /// What a core is made of. All of it must outlive the core.
  struct Parts
  {
    const Background &background;
    const AirTracers &tracers;
    const TimeParameters &time;
    const TransportParameters &transport;
    const SolverParameters &solver;
    const TurbulenceParameters *turbulence; ///< Null for none.
    std::vector<const AtmosphereForcing *> forcings;
    std::optional<Lattice> lattice; ///< It sweeps if there is one.
    bool reports_mixing;            ///< Whether the caller needs the mixed tracers of a step's start.
    Timings &timings;
    const OpenSides *sides; ///< Null for none. With them, a state has one tracer more than the list.
    const AirSetting &setting;
    const Condensing *condensing; ///< Null for none.
  };

  static std::unique_ptr<DynamicalCore> make(const Parts &parts, Precision precision);

  virtual ~DynamicalCore() = default;

  /// Follows a change of the space, after the background has.
  virtual void reinit() = 0;

  /// A step in which the variables also gain the physics' @p increments, if there are any. Mixing may change
  /// the tracers of the @p state in place. If a scheme condenses, the result's only stored field is
  /// LatentHeat::take_foreseen_theta().
  virtual BasicStep<VolumeField> advance(AirState &state, VolumeFields increments, double length) = 0;
};
} // namespace bora::internal
