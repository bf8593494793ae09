#pragma once

#include "columns/vertical_grid.h"
#include "columns/volume_field.h"
#include "discretization/coefficients.h"
#include "physics/physics_parameters.h"

namespace bora::internal
{
/// The air at the start of a step: whole values, not departures from the reference.
struct PhysicsInput
{
  const Nodal &ground; ///< m
  const VolumeField &exner;
  const VolumeField &density_theta; ///< θρ, which is θ in a dry run.
  const VolumeField &u;             ///< Along the first axis of each cell's frame.
  const VolumeField &v;             ///< Along the second.
  const VolumeField &w;
  const VolumeField *divergence = nullptr; ///< ∇·u in three dimensions, if Physics::needs_divergence().
};

/// What physics adds in one step.
struct PhysicsChange
{
  VolumeField exner;
  VolumeField density_theta;
  VolumeField u;
  VolumeField v;
  Nodal precipitation; ///< kg/m²
  Nodal evaporation;   ///< kg/m²
};

/// Hands each column to the schemes of `Physics/Schemes`, in the terms of ColumnPhysics.
class Physics
{
public:
  /// The run's tracers have the @p tracer_names. Collective. Throws InputError if the @p problem lacks what a
  /// scheme needs.
  Physics(const PhysicsParameters &parameters, const Space &space, const VerticalGrid &vertical,
          const AtmosphereProblem &problem, double gravity, const std::vector<std::string> &tracer_names);

  /// Follows a change of the degrees or the partition. Collective.
  void reinit() { sites.reinit(); }

  bool needs_divergence() const { return reads_divergence; }

  /**
   * Lets the schemes act for a @p step from @p time. The tracers, which begin at @p tracers, change in place.
   * The dry density p₀ Π^(cv/R) / (R θρ (1 + all water)) is the same before, and after the change is added.
   * Collective.
   */
  PhysicsChange advance(const PhysicsInput &air, VolumeField *tracers, double time, double step) const;

private:
  class Sweep;

  const Space &space;
  const VerticalGrid &vertical;
  double gravity;
  std::vector<const ColumnPhysics *> schemes;
  std::map<std::string, int> used_tracers; ///< Their places among the run's.
  bool is_moist;
  bool has_moist_heat_capacities;
  bool reads_divergence;
  Coefficients sites;
};
} // namespace bora::internal
