#pragma once

#include "geometry/point_formula.h"
#include "tracers/source_cache.h"
#include "tracers/source_projection.h"

namespace bora::internal
{
/// A formula for a tracer's rate of change. It emits its integral over each cell and each step.
class TracerSource
{
public:
  /// Throws InputError, naming @p parameter, on a fault of syntax.
  TracerSource(const std::string &expression, const std::string &parameter, const Space &space);

  /// The mean from @p start to @p end (s), in 1/s. Collective.
  const BoundedField &rate(double start, double end);

private:
  const Space *space;
  PointFormula formula;
  FieldFormula features;
  FeatureLines lines;
  SourceCache<BoundedField> cache;
};
} // namespace bora::internal
