#pragma once

#include "output/air_variables.h"
#include "output/field_file.h"
#include "output/grid_sampler.h"

namespace bora::internal
{
/// The file of fields of a three-dimensional run. All functions are collective.
class AirGridOutput
{
public:
  /// Adds the variables of the @p air to the @p layout. Unless it @p extrapolates, pressure levels have
  /// missing values under the ground. See FieldFile for the rest.
  AirGridOutput(const AirFields &air, const std::filesystem::path &path, FieldLayout layout,
                bool extrapolates, std::optional<double> resume_time);

  void write(double time, const AirFields &air);

private:
  OutputLevels levels;
  bool extrapolates;
  std::vector<AirVariable> variables;
  GridSampler sampler;
  std::optional<FieldFile> file;
};
} // namespace bora::internal
