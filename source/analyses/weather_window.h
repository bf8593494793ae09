#pragma once

#include "analyses/level_reader.h"
#include "input/region_input.h"

#include <map>

namespace bora::internal
{
/// A rectangle within a Region, by its shares.
using RegionPart = std::array<Range, 2>;

/// A real state on pressure levels, in a part of a region, from grids of any projection. It reads no more
/// than that part and a margin, and gives the same bits there as any larger part would.
class WeatherWindow
{
public:
  /// Whether a level of that pressure (hPa) and height (m) may be under the ground near a place.
  using Burial = std::function<bool(const Place &, double pressure, double height)>;

  /// As StateLevels.
  WeatherWindow(const WeatherSurvey &survey, const Region &region, const RegionPart &part,
                const Burial &burial, const CaseContext &context);

  Sounding sounding(const Place &place) const;

  /// In m: about where its levels end.
  double top() const { return at_top.height; }

private:
  /// That of a LevelReader.
  class Scope
  {
  public:
    using Field = MapField;

    Scope(const WeatherSurvey &survey, const Region &region, const RegionPart &part, const Burial &burial,
          double resolution);

    Field read(const WeatherSurvey::Source &source, double pressure, Record &record);
    bool needs(const Place &place) const;
    bool is_buried(const Field & /*field*/, const Place &place, double pressure, double height) const
    {
      return burial(place, pressure, height);
    }
    Field reduce(const Field &field, const WeatherSurvey::Source &source, double pressure,
                 std::string &report);

  private:
    struct Cut
    {
      BlockedLayout source;
      GridPart blocks;
    };

    const Cut &cut_of(const StoredField &field);

    const Region &region;
    RegionPart part;
    const Burial &burial;
    double resolution; ///< In radians, as is the next.
    double widest_spacing = 0;
    std::map<const StoredField *, Cut> cuts;
  };

  StateLevels<Scope> levels;
  std::array<WindComponent, 2> wind;
  GlobalMeans at_top{}; ///< Over the region.
  double lid;
  double gravity;
};
} // namespace bora::internal
