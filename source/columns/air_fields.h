#pragma once

#include "columns/vertical_grid.h"
#include "columns/volume_field.h"

#include <limits>
#include <optional>
#include <string>

namespace bora::internal
{
/// The state of the atmosphere in the terms of its users: what output, stations and plugins are made from.
struct AirFields
{
  struct Tracer
  {
    std::string name;
    std::string units;
    VolumeField values;
    double lowest = std::numeric_limits<double>::lowest(); ///< The limiter holds the values at the nodes
    double highest = std::numeric_limits<double>::max();   ///< within these; output does so in between.
  };

  const VerticalGrid *vertical;
  double gravity;                     ///< m/s²
  Field ground;                       ///< m
  VolumeField exner;                  ///< Π
  VolumeField exner_perturbation;     ///< Π less that of the reference atmosphere.
  VolumeField theta;                  ///< K
  VolumeField theta_perturbation;     ///< θ less that of the reference atmosphere.
  VolumeField density_theta;          ///< θρ, for which the gas law of dry air holds; θ itself in dry air.
  VolumeField u;                      ///< Along the first axis of each cell's frame, in m/s.
  VolumeField v;                      ///< Along the second.
  VolumeField w;                      ///< Upward.
  VolumeField vorticity;              ///< Vertical, from derivatives along the levels, in 1/s.
  std::vector<Tracer> tracers;        ///< Water is in those called vapour, cloud and rain.
  bool is_moist;                      ///< Whether those three count as water.
  std::optional<Field> precipitation; ///< Since the start, in kg/m², if there is physics.
};
} // namespace bora::internal
