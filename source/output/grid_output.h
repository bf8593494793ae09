#pragma once

#include "output/field_file.h"
#include "output/grid_sampler.h"
#include "output/netcdf_writing.h"

#include <future>

namespace bora::internal
{
/// The file of a run's fields, in two or three dimensions. The first rank writes and compresses it in a
/// second thread, while the run goes on; a failure there is thrown by a later call. All functions are
/// collective.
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

  /// Returns when the records are on the disk.
  void sync();

  /// Puts the compressed file in place, if there is to be one. No record may follow. Returns false
  /// on the first rank if there was no room for it.
  bool finish();

private:
  /// Has the second thread write the `held` rows, and commit them if there is a @p time.
  void hand_over(std::optional<double> time);

  void wait();

  Communicator ranks;
  OutputGrid points;
  std::vector<FieldVariable> sampled;
  GridSampler sampler;
  std::optional<FieldFile> file;
  std::optional<NetcdfCopy> compressed;
  std::vector<GridSampler::Rows> held;
  std::future<void> writing; ///< Its destructor waits for the thread, so it comes after all that this uses.
};
} // namespace bora::internal
