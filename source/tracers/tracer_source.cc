#include "tracers/tracer_source.h"

namespace bora::internal
{
namespace
{
bool mentions_time(const std::string &expression)
{
  const std::string padded = ' ' + expression + ' ';
  const auto is_letter = [&](std::size_t i) {
    return std::isalpha(static_cast<unsigned char>(padded[i])) != 0;
  };
  for (std::size_t i = 1; i + 1 < padded.size(); ++i)
    if ((padded[i] == 't' || padded[i] == 'T') && !is_letter(i - 1) && !is_letter(i + 1))
      return true;
  return false;
}
} // namespace

TracerSource::TracerSource(const std::string &expression, const std::string &parameter, const Space &space)
    : space(&space), formula(expression, space.domain(), parameter), is_steady(!mentions_time(expression))
{
}

const BoundedField &TracerSource::rate(double time)
{
  std::vector<int> degrees = space->own_degrees();
  const bool is_current = (is_steady || time == projected_time) && degrees == projected_degrees &&
                          space->mesh().partition() == projected_partition;
  if (space->communicator().max(is_current ? 0 : 1) > 0 || !projection) {
    projection = project_with_bounds(
        *space, Kind::pressure, [&](const Vector3 &point) { return formula(point, time); },
        Extremes::at_quadrature_points);
    projected_time = time;
    projected_degrees = std::move(degrees);
    projected_partition = space->mesh().partition();
  }
  return *projection;
}
} // namespace bora::internal
