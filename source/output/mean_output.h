#pragma once

#include "output/air_variables.h"
#include "output/field_file.h"
#include "output/grid_sampler.h"

namespace bora::internal
{
/**
 * The time means of a three-dimensional run: zonal means on levels with their eddy statistics, and maps near
 * the ground. In a box, "zonal" is along x. All functions are collective.
 *
 * Each record of the file holds the means from the first sample to its own time, and a record is added before
 * each checkpoint. A resumed run thus finds there exactly what it must continue.
 */
class MeanOutput
{
public:
  /// A sample is due at the first end of a step at or after each `start + k × interval`, in s.
  struct Sampling
  {
    double start;
    double interval;
  };

  /// Throws InputError if the file cannot be resumed, and leaves it as it is.
  static void require_match(const AirFields &air, const std::filesystem::path &path,
                            const FieldLayout &layout, const VariableChoice &choice);

  /// @p layout is that of the fields, without variables. See FieldFile for the rest.
  MeanOutput(const AirFields &air, std::filesystem::path path, const FieldLayout &layout,
             const VariableChoice &choice, Sampling sampling, std::optional<double> resume_time);

  bool is_due(double time) const;
  void add_sample(double time, const AirFields &air);

  /// Adds a record, if there are new samples. Call it before a checkpoint.
  void save();

private:
  void restore();
  void add_sections(const GridSampler::Rows &rows);
  void add_maps(const GridSampler::Rows &rows, double time);

  Communicator ranks;
  std::filesystem::path path;
  std::vector<FieldVariable> sampled; ///< u, v and T come first, then the others on levels.
  FieldLayout layout;
  Sampling sampling;
  GridSampler sampler;
  double n_samples = 0;
  double first_time = 0;
  double last_time = 0;
  bool is_saved = true;

  // On the first rank:
  std::optional<FieldFile> file;
  std::map<std::string, std::vector<double>> means; ///< The sections and maps.
};
} // namespace bora::internal
