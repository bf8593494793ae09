#pragma once

#include "checkpoints/checkpoint_store.h"
#include "files/run_folder.h"
#include "simulation/recorder.h"

namespace bora::internal
{
/// A run's folder, which the first rank holds. Collective.
class Claim
{
public:
  /// For the run of a parameter @p file. See RunFolder::Request.
  Claim(const std::string &file, const std::string &output, RunFolder::Mode mode,
        const Configuration &configuration, const Communicator &ranks);

  std::optional<RunFolder> folder;
  std::filesystem::path path;
};

/// The defaults with which the run that is to be resumed began. The arguments are those of a Claim.
Settings defaults_to_resume(const std::string &file, const std::string &output, const Communicator &ranks);

/// A Log that gives the first rank's lines to @p print, and keeps its @p warnings.
Log collecting_log(const Communicator &ranks, Log print, std::vector<std::string> &warnings);

/// A model's run in its folder: results, checkpoints and the summary. All functions are collective.
class RecordedRun
{
public:
  /// Loads the checkpoint if it @p resumes, and else records the start.
  RecordedRun(Model &model, const Claim &claim, bool resumes, Log log, double start_clock);

  /// Takes a step and records it, with a checkpoint if one is due.
  StepReport step(const Schedule &schedule);

  /// Writes one, unless the latest has the present state.
  void checkpoint();

  /// Returns when the results so far are on the disk.
  void sync() const { recorder->sync(); }

  /// Completes the files of a run that has reached its end.
  void finish() const { recorder->finish(); }

  void summarize(const std::vector<std::string> &warnings);

private:
  void count_wall_time();

  Model &model;
  Communicator ranks;
  Log log;
  double clock; ///< Up to when the wall time is counted.
  double last_checkpoint = Timings::now();
  std::optional<std::pair<double, unsigned long>> saved_state; ///< Its time, and the edits before it.
  std::filesystem::path path;
  CheckpointStore store;
  std::optional<Recorder> recorder;
};
} // namespace bora::internal
