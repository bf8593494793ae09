#pragma once

#include "driving/nesting_files.h"
#include "fields/air_fields.h"

namespace bora::internal
{
/// Writes the states that regions start from and follow. All functions are collective.
class NestingOutput
{
public:
  /// The @p head has all that does not change. A run that resumes at a @p resume_time keeps its states up to
  /// then.
  NestingOutput(std::filesystem::path run_folder, NestingHead head, const Communicator &ranks,
                std::optional<double> resume_time);

  void write(double time, const AirFields &air);

private:
  void write_piece(const AirFields &air, const VolumeFields &wind) const;

  std::filesystem::path folder;
  NestingHead head;
  unsigned index = 0;
};
} // namespace bora::internal
