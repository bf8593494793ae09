#pragma once

#include "analyses/sounding.h"

namespace bora::internal
{
/// The imagined air under a mountain, by ECMWF's rules (Trenberth, Berry and Buja 1993, NCAR/TN-396).
/// Pressures are in Pa.
struct BelowGround
{
  static constexpr double lapse_rate = standard_lapse_rate; ///< K/m

  double sea_level_pressure() const;
  double height_at(double pressure) const;
  double temperature_at(double pressure) const;

  double gravity;             ///< m/s²
  double ground;              ///< m
  double surface_pressure;    ///< Pa
  double surface_temperature; ///< K
};
} // namespace bora::internal
