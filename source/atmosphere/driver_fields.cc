#include "atmosphere/driver_fields.h"

#include "atmosphere/initial_state.h"
#include "diagnostics/air_figures.h"

namespace bora::internal
{
void DriverFields::provide(double begin, double end)
{
  const double earliest = driver.records_around(begin)[0];
  records.erase(records.begin(), records.lower_bound(earliest));
  samples.erase(samples.begin(), samples.lower_bound(earliest));
  for (const double moment : {begin, end})
    for (const double time : driver.records_around(moment))
      record(time);
}

DriverFields::Mixture DriverFields::mixture_at(double time) const
{
  const std::array<double, 2> times = driver.records_around(time);
  return {times, times[1] > times[0] ? (time - times[0]) / (times[1] - times[0]) : 0};
}

const DriverFields::Record &DriverFields::record(double time) const
{
  if (const auto found = records.find(time); found != records.end())
    return found->second;
  VolumeFields fields = samples[time].get(background.columns.space(), [&](const Columns::CellChoice &cells) {
    VolumeFields sampled = background.sample(
        [&](const Location &location, double z) { return driver.air(location, z, time); }, cells, time);
    for (const AirTracers::Tracer &tracer : tracers.list())
      sampled.push_back(tracers.sample(tracer, time, cells));
    return sampled;
  });

  Record made;
  const auto first_tracer = fields.begin() + state_variables.size();
  std::move(first_tracer, fields.end(), std::back_inserter(made.tracers));
  fields.erase(first_tracer, fields.end());
  made.variables = balanced(background, std::move(fields));
  for (const VolumeField &tracer : made.tracers) {
    const Range range = range_at_nodes(tracer);
    made.ranges.push_back({range.lowest, range.highest});
  }
  return records[time] = std::move(made);
}
} // namespace bora::internal
