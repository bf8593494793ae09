#pragma once

#include "output/field_file.h"
#include "output/grid_sampler.h"

namespace bora::internal
{
/// The file of a run's fields, in two or three dimensions. All functions are collective.
class GridOutput
{
public:
  /// The height of the ground (m) under a physical point.
  using Ground = std::function<double(const Vector3 &)>;

  /// Adds the orography to the @p layout. Without a @p ground, that is the first layer of each sample. See
  /// FieldFile for the rest.
  GridOutput(const Space &space, const std::filesystem::path &path, FieldLayout layout,
             std::optional<double> resume_time, const Ground &ground = {});

  /// What a sample must hold.
  const std::vector<FieldVariable> &variables() const { return sampled; }
  const OutputGrid &grid() const { return points; }

  /// Adds a record.
  void write(double time, const GridSampler::Sample &sample);

private:
  Communicator ranks;
  OutputGrid points;
  std::vector<FieldVariable> sampled;
  GridSampler sampler;
  std::optional<FieldFile> file;
};
} // namespace bora::internal
