#pragma once

#include "geometry/region.h"
#include "input/field_input.h"

#include <map>

namespace bora::internal
{
/// The ground in some files of an analysis. It is interpolated linearly, and only among points of the land or
/// only among those of the sea, so that no coast leaks.
class SurfaceAnalysis
{
public:
  enum class Side
  {
    land,
    sea,
    both
  };

  /// At the time of @p start, around a @p region or on the globe. It reads each field when it is first asked
  /// for, and tells the @p log. One that is unusable draws a warning there.
  SurfaceAnalysis(DataFiles files, FieldOrigin start, std::optional<Region> region,
                  std::function<void(const std::string &)> log);

  /// Nothing if the files lack it near the @p place. The @p depth in the soil is in m. An empty @p variable
  /// takes the quantity's usual names.
  std::optional<double> value(Quantity quantity, Side side, const Place &place, double depth = 0,
                              const std::string &variable = {}) const;

private:
  /// By their depths. A field of the surface has one.
  using Layers = std::map<double, MapField>;

  const Layers &layers(Quantity quantity, Side side, const std::string &variable) const;
  void read(const FieldRequest &request, Side side, std::optional<double> depth, Layers &layers) const;

  DataFiles files;
  FieldOrigin start;
  std::optional<Region> region;
  std::function<void(const std::string &)> log;
  mutable std::map<std::tuple<Quantity, Side, std::string>, Layers> known;
};
} // namespace bora::internal
