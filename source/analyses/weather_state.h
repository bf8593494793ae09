#pragma once

#include "analyses/sounding.h"
#include "analyses/weather_ground.h"
#include "analyses/weather_survey.h"
#include "regridding/level_fields.h"

namespace bora::internal
{
/// A real state of the atmosphere on pressure levels, averaged to about the mesh's resolution. The files are
/// read a level at a time, so their own resolution costs little memory. It keeps only a band of latitudes,
/// within which it gives the same bits as the whole would.
class WeatherState
{
public:
  static constexpr Range everywhere{-pi / 2, pi / 2};

  /// Logs what it reads. Throws InputError on values that no air has, and on gaps above the @p ground within
  /// the @p band (radians), if a ground is given.
  WeatherState(const WeatherSurvey &survey, const WeatherGround *ground, const CaseContext &context,
               const Range &band = everywhere);

  /// The latitudes at which it can give a sounding().
  const Range &band() const { return latitudes; }
  Sounding sounding(const Place &place) const;

  bool has_humidity() const { return !vapour.empty(); }

private:
  /// Returns false if the band's margins are too narrow, because the fields' grids differ much.
  bool read(const WeatherSurvey &survey, const WeatherGround *ground, const CaseContext &context);

  Range latitudes;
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
