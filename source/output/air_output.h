#pragma once

#include "output/air_output_parameters.h"
#include "output/grid_output.h"
#include "output/ground_output.h"
#include "output/mean_output.h"

namespace bora::internal
{
/// The fields, means, maps of the ground and VTU files of a three-dimensional run. All functions are
/// collective.
class AirOutput
{
public:
  /// Writes nothing yet. Throws InputError if the parameters do not fit the @p initial air. @p attributes
  /// gives the columns and rows, the precision and the global attributes, and @p counts and @p interval are
  /// `Output/Grid` and `Interval`.
  AirOutput(const AirOutputParameters &settings, const Parameters &parameters, FieldLayout attributes,
            const std::vector<int> &counts, double interval, VariableChoice choice, const AirFields &initial);

  /// Starts the files in a run's @p folder. With @p resume_time, keeps what they hold up to then.
  void open(const std::filesystem::path &folder, const AirFields &air, std::optional<double> resume_time);

  void write_fields(double time, const AirFields &air);
  void write_vtu(unsigned index, double time, const AirFields &air) const;

  /// Call it at the start and after each step. It takes a sample for the means if one is due.
  void sample(double time, const AirFields &air);

  /// Call it before each checkpoint.
  void sync();

  /// As GridOutput::finish().
  bool finish() { return fields->finish(); }

  /// Lets go of the files. Not collective.
  void close();

private:
  const AirOutputParameters &settings;
  FieldLayout layout;
  MeanOutput::Sampling sampling;
  std::filesystem::path folder;
  VariableChoice choice;
  std::optional<GridOutput> fields;
  std::optional<MeanOutput> means;
  std::optional<GroundOutput> ground;
};
} // namespace bora::internal
