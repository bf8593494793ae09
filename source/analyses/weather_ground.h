#pragma once

#include "analyses/smoothed_map.h"
#include "analyses/weather_parameters.h"
#include "input/field_input.h"

#include <algorithm>

namespace bora::internal
{
/// The ground under a real state of the atmosphere: as the data saw it, and as the mesh does.
class WeatherGround
{
public:
  /// Takes each field from the state's @p files, at the time of @p start, if they have it. Logs what it
  /// reads.
  WeatherGround(const WeatherParameters &parameters, const DataFiles &files, const FieldOrigin &start,
                const CaseContext &context);

  /// In m, smoothed to the mesh.
  double height(const Place &place) const { return scale * mountains(place); }

  double land_fraction(const Place &place) const { return std::clamp(land(place), 0., 1.); }

  /// Whether a level of that @p pressure (hPa) and @p height (m) may be under the ground somewhere within
  /// about an @p angle (radians) of @p place, so that a file may rightly have no value there.
  bool may_cover(const Place &place, double angle, double pressure, double height) const;

  /// Frees the unsmoothed fields, after which may_cover() must not be called.
  void forget_detail();

private:
  GlobalField relief;
  std::optional<GlobalField> surface_pressure;
  double scale;
  SmoothedMap mountains;
  SmoothedMap land;
};
} // namespace bora::internal
