#pragma once

#include <bora/cases/case.h>

#include "analyses/land_cover.h"
#include "analyses/surface_analysis.h"

namespace bora::internal
{
/// The first values of the suite's fields at the ground of the real Earth. They come from the analysis where
/// it has them, and else from the shipped maps. Nothing is read until it is asked for.
class EarthSurface
{
public:
  /// The analysis is in the @p files, of which there may be none.
  EarthSurface(std::vector<std::string> files, FieldOrigin origin, std::optional<Region> region,
               CaseContext context);

  /// The snow of the climatology, in kg/m², is for a normal year. So it thins out where the land starts above
  /// 0 °C: by the analysis, or else by the @p air_temperature (K). An analysis's own snow stays as it is.
  double snow(const Place &place, double ground, double air_temperature) const;

  /// As AtmosphereProblem::first_value(), over the model's @p ground (m). It leaves the snow to snow().
  std::optional<double> first_value(const std::string &name, const Location &location, double height,
                                    double ground) const;

private:
  using Side = SurfaceAnalysis::Side;

  /// The analysis, and the shipped state of the nearer season.
  struct Sources
  {
    SurfaceAnalysis analysis;
    SurfaceAnalysis shipped;
    FineMap cover;
    FineMap relief;
  };

  const Sources &sources() const;
  std::optional<double> of_cover(const std::string &name, const Place &place, double width) const;
  std::optional<double> of_land(const std::string &name, const Place &place, double depth,
                                double ground) const;
  std::optional<double> of_sea(const std::string &name, const Place &place, double ground) const;

  std::vector<std::string> files;
  FieldOrigin start;
  std::optional<Region> region;
  CaseContext context;
  double days = 0; ///< Since the year's start.
  mutable std::unique_ptr<Sources> loaded;
};
} // namespace bora::internal
