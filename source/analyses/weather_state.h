#pragma once

#include "analyses/sounding.h"
#include "analyses/weather_ground.h"
#include "analyses/weather_survey.h"
#include "regridding/level_fields.h"

namespace bora::internal
{
/// A real state of the atmosphere on pressure levels, averaged to about the mesh's resolution. The files are
/// read a level at a time, so their own resolution costs little memory.
class WeatherState
{
public:
  /// Logs what it reads. Throws InputError on gaps above the @p ground, and on values that no air has.
  WeatherState(const WeatherSurvey &survey, const WeatherGround &ground, const CaseContext &context);

  Sounding sounding(const Place &place) const;

  bool has_humidity() const { return !vapour.empty(); }

private:
  std::vector<double> pressures; ///< hPa, from the ground up, as are the fields.
  LevelFields heights;
  LevelFields temperatures;
  LevelFields eastward;
  LevelFields northward;
  LevelFields vapour; ///< Its mixing ratio.
  GlobalMeans at_top{};
  double lid;
  double gravity;
};
} // namespace bora::internal
