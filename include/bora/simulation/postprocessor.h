#pragma once

#include <bora/base/plugin.h>
#include <bora/simulation/snapshot.h>

#include <filesystem>

namespace bora
{
/// Work on the state at each output time, which `Output/Postprocessors` selects. Register it with a
/// RegisterPlugin.
class Postprocessor : public Plugin
{
public:
  /// The names of the numbers that process() returns.
  virtual std::vector<std::string> columns() const { return {}; }

  /// Called on all ranks; the first one's numbers go into `postprocessors.csv`. It may write files into the
  /// run's @p folder. A resumed run may repeat a time, so name them after Snapshot::time().
  virtual std::vector<double> process(const Snapshot &state, const std::filesystem::path &folder) const = 0;
};
} // namespace bora
