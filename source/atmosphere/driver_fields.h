#pragma once

#include "atmosphere/air_tracers.h"
#include "driving/driver.h"

namespace bora::internal
{
/// A Driver's records at the model's nodes. Each is sampled when it is first needed, and kept until the run
/// has passed it. Functions that return a record are collective.
class DriverFields
{
public:
  struct Record
  {
    VolumeFields variables;
    VolumeFields tracers;
    std::vector<Bounds> ranges; ///< Of the tracers, on all ranks.
  };

  /// The times of two records, and the share of the second in the mean of both.
  struct Mixture
  {
    std::array<double, 2> times;
    double share;
  };

  DriverFields(const Driver &driver, const Background &background, const AirTracers &tracers)
      : driver(driver), background(background), tracers(tracers)
  {
  }

  /// Follows a change of the space.
  void reinit() { records.clear(); }

  /// Drops what a step from @p begin to @p end does not need, and reads what it does.
  void provide(double begin, double end);

  Mixture mixture_at(double time) const;
  const Record &record(double time) const;

  /// Whether it still keeps the record of that @p time.
  bool has(double time) const { return records.count(time) > 0; }

private:
  const Driver &driver;
  const Background &background;
  const AirTracers &tracers;
  mutable std::map<double, Record> records;
  mutable std::map<double, LastingSamples> samples;
};
} // namespace bora::internal
