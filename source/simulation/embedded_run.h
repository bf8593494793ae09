#pragma once

#include "simulation/recorded_run.h"

namespace bora::internal
{
/// An experiment inside another program: what stands behind a Simulation, in C++ and in Python. All functions
/// are collective.
class EmbeddedRun
{
public:
  struct Request
  {
    std::string parameter_file; ///< Or "".
    Settings settings;
    MPI_Comm communicator;
    Log print;
    std::string output = {}; ///< The folder for its results. Without one it writes none.
    RunFolder::Mode mode = RunFolder::Mode::fresh;
    bool brings_physics = false; ///< As OwnPlugins.
  };

  explicit EmbeddedRun(const Request &request);

  Model &model() const { return *made_model; }
  double end_time() const { return configuration->time.end; }

  /// Throws std::invalid_argument unless the run can get to this @p target (s).
  void require_reachable(double target) const;

  /// Takes one step, and lands on the @p target if that is near.
  void step_toward(double target);

  /// Leaves the results on the disk, and if the run @p may_end, a checkpoint too.
  void pause(bool may_end);

  /// Ends the results with a checkpoint, and frees their folder. No step may follow.
  void close();

private:
  /// A duplicate, so that Bora's messages cannot meet the program's own.
  struct PrivateCommunicator
  {
    explicit PrivateCommunicator(MPI_Comm original);
    PrivateCommunicator(const PrivateCommunicator &) = delete;
    PrivateCommunicator &operator=(const PrivateCommunicator &) = delete;
    ~PrivateCommunicator() { MPI_Comm_free(&handle); }

    MPI_Comm handle = MPI_COMM_NULL;
  };

  void finish_if_at_end();

  PrivateCommunicator communicator;
  std::vector<std::string> warnings;
  std::optional<Configuration> configuration;
  std::unique_ptr<Model> made_model;
  std::optional<Claim> claim;
  std::optional<RecordedRun> results;
  bool has_output;
};
} // namespace bora::internal
