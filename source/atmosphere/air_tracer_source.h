#pragma once

#include "columns/columns.h"
#include "tracers/source_cache.h"
#include "tracers/source_projection.h"

namespace bora::internal
{
/// As TracerSource, in three dimensions.
class AirTracerSource
{
public:
  /// Throws InputError, naming @p parameter, on a fault of syntax.
  AirTracerSource(const std::string &expression, const std::string &parameter, const Columns &columns,
                  const AtmosphereProblem &problem);

  /// The mean from @p start to @p end (s), in 1/s. Collective.
  const VolumeField &rate(double start, double end);

private:
  /// What stands for the formula at level @p k over a @p place of the domain: its value there, or in a layer
  /// that holds one of its features, its mean over that level's share of the layer.
  double on_level(const std::array<double, 2> &place, double ground, int k, const TimeRule &rule) const;

  /// Gives the cells of level @p k that do not resolve the formula its integral.
  void mend_narrow_cells(int k, const TimeRule &rule, VolumeField &rates) const;

  const Columns *columns;
  const AtmosphereProblem *problem;
  Formula formula;
  FieldFormula features;
  FeatureLines lines;
  std::vector<double> feature_heights;
  std::vector<double> level_edges; ///< In ζ, as far apart as the levels' quadrature weights.
  SourceCache<VolumeField> cache;
};
} // namespace bora::internal
