#include "tracers/tracer_source.h"

namespace bora::internal
{
TracerSource::TracerSource(const std::string &expression, const std::string &parameter, const Space &space)
    : space(&space), formula(expression, space.domain(), parameter),
      features(expression, source_axes(space.domain()), parameter), lines(feature_lines(features)),
      cache(features, space)
{
}

const BoundedField &TracerSource::rate(double start, double end)
{
  return cache.get(start, end, [&](const TimeRule &rule) {
    const auto mean = [&](const Vector3 &point) {
      return rule.mean([&](double time) { return formula(point, time); });
    };
    return project_source(*space, mean, lines).whole;
  });
}
} // namespace bora::internal
