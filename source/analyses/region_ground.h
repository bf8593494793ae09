#pragma once

#include "analyses/region_map.h"
#include "analyses/weather_parameters.h"

namespace bora::internal
{
/// Reads heights for a RegionMap, and cuts them off at sea level. Throws InputError on values that no ground
/// has.
RegionField read_relief(const DataFiles &files, FieldRequest request, const Region &region, double width,
                        const CaseContext &context);

/// That of the shipped 5' relief.
RegionField read_shipped_relief(const Region &region, double width, const CaseContext &context);

/// The heights of the user's @p file, and those of the @p fallback where it has none, with a warning. Throws
/// InputError if that is most of the region.
RegionMap own_terrain(const FieldRequest &file, const RegionMap::Function &fallback, const Region &region,
                      double width, const CaseContext &context);

/// The ground of a regional forecast.
class RegionGround
{
public:
  /// What the driver knows of the ground.
  struct OfDriver
  {
    RegionMap::Function height = {}; ///< May be empty, as may the next.
    RegionMap::Function land_fraction = {};
    double spacing = HUGE_VAL; ///< Of the heights, in radians.
    bool is_on_earth = true;
  };

  /// The heights are those of the user's file, or else the finer of the driver's and the shipped ones.
  RegionGround(const WeatherParameters &parameters, const Region &region, const OfDriver &driver,
               const CaseContext &context);

  double height(const Place &place) const { return scale * std::max(terrain(place), 0.); }
  double land_fraction(const Place &place) const { return std::clamp(land(place), 0., 1.); }

private:
  double scale;
  RegionMap::Function terrain;
  RegionMap::Function land;
};
} // namespace bora::internal
