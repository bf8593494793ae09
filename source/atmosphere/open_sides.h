#pragma once

#include "atmosphere/driver_fields.h"
#include "atmosphere/relaxation_zone.h"
#include "driving/boundary_parameters.h"

namespace bora::internal
{
/**
 * The open sides of a box or a region: their driver, their zone, and the tracers that cross them. SideForcing
 * is their part in the dynamics. All functions are collective.
 *
 * A tracer's fixer must tell what crossed the sides from what the transport lost. So a step also carries the
 * zone's interior weight ω. Both ride with the air, and none that has a weight leaves, so ∫ ρ q ω must stay
 * as it was, at any Courant number. What it lacks is the transport's error, and all other change has crossed.
 */
class OpenSides
{
public:
  /// The zone is at least @p least_width (m) wide.
  OpenSides(const Driver &driver, const Background &background, const AirTracers &tracers, double least_width)
      : fields(driver, background, tracers), background(background), tracers(tracers),
        least_width(least_width)
  {
  }

  /// Fits the zone to the initial @p state's wind and the @p step (s). Throws InputError if it leaves no
  /// interior.
  void start(AirState &state, double step);

  /// Follows a change of the space, after the background has.
  void reinit(const AirState &state);

  const DriverFields &driver() const { return fields; }
  const RelaxationZone &zone() const { return relaxation.value(); }

  /// Prepares a step of that @p length (s). If the @p state has tracers, ω becomes its last one. The dry
  /// @p density is that at the step's start.
  void begin_step(AirState &state, const VolumeField &density, double length);

  /// Takes ω from the step's @p end, relaxes the tracers, and counts what crossed the sides.
  void finish_step(AirState &end, double length) const;

private:
  /// A mass over a m², and its part in the interior.
  struct Amount
  {
    double whole;
    double weighted;
  };

  /// Those of each tracer, and then that of the air.
  std::vector<Amount> amounts(const VolumeFields &of, const VolumeField &density,
                              const VolumeField &weight) const;

  DriverFields fields;
  const Background &background;
  const AirTracers &tracers;
  double least_width;
  std::optional<RelaxationZone> relaxation;
  std::vector<Amount> before;
};
} // namespace bora::internal
