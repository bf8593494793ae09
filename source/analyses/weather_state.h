#pragma once

#include "analyses/level_reader.h"
#include "analyses/weather_ground.h"
#include "regridding/level_fields.h"

#include <map>
#include <set>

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

  bool has_humidity() const { return !levels.vapour.empty(); }

private:
  /// The scope of a LevelReader.
  struct Band
  {
    using Field = GlobalField;

    static Field read(const WeatherSurvey::Source &source, double pressure, Record &record);
    bool needs(const Place &place) const
    {
      return latitudes.lowest <= place.latitude && place.latitude <= latitudes.highest;
    }
    bool is_buried(const Field &field, const Place &place, double pressure, double height) const;
    Field reduce(const Field &field, const WeatherSurvey::Source &source, double pressure,
                 std::string &report);

    Range latitudes;
    const WeatherGround *ground;
    double resolution; ///< In radians.
    std::map<Quantity, double> means_at_top = {};
    std::set<std::size_t> row_counts = {}; ///< Of the whole levels.
  };

  /// Returns false if the band's margins are too narrow, because the fields' grids differ much.
  bool read(const WeatherSurvey &survey, const WeatherGround *ground, const CaseContext &context);

  Range latitudes;
  StateLevels<Band> levels;
  GlobalMeans at_top{};
  double lid;
  double gravity;
};
} // namespace bora::internal
