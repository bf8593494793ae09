#include "simulation/experiment.h"

#include <bora/base/errors.h>

#include "files/run_files.h"
#include "files/run_folder.h"
#include "output/progress.h"
#include "process/stop_signal.h"
#include "simulation/checkpoints.h"
#include "simulation/recorder.h"
#include "simulation/reports.h"

#include <fstream>
#include <iostream>

namespace bora::internal
{
namespace
{
/// A model's run in its folder.
class Run
{
public:
  Run(Model &model, StationSeries &stations, const CommandLine &command, Log log, double start_clock)
      : model(model), configuration(model.configuration), ranks(model.space.communicator()),
        log(std::move(log)), clock(start_clock), path(claim_folder(command)), store(path, ranks)
  {
    if (command.resume)
      load_checkpoint(model, store, this->log);
    describe_run(model, this->log);
    recorder.emplace(model, stations, path, command.resume);
    ranks.on_root([&] {
      std::filesystem::remove(path / run_files::summary); // It would describe an earlier end.
      folder->write_parameters();
      if (configuration.output.vtu || recorder->n_solutions() > 0)
        folder->prepare_solutions(recorder->n_solutions());
      // contrib/run asks where to find the results.
      if (const char *note = std::getenv("BORA_FOLDER_FILE"))
        std::ofstream(note) << path.string();
    });
    this->log("Results: " + path.string());
    if (!command.resume) {
      StepReport start;
      start.plan.output = true;
      recorder->record(start);
      checkpoint();
    }
  }

  /// Returns false if a signal stopped it.
  bool step_to_end()
  {
    const OutputParameters &output = configuration.output;
    const Schedule schedule{output.interval, output.checkpoint_interval, configuration.time.end};
    State &state = model.state;
    Progress progress(std::cout, Progress::standard_output_is_terminal(), state.time, schedule.end);
    const double loop_start = Timings::now();
    while (state.time < schedule.end) {
      const double step_start = Timings::now();
      const double fraction = model.unknowns().second;
      const StepReport report = model.advance(schedule);
      state.memory["stepping seconds"] += Timings::now() - step_start;
      state.memory["unknowns fractions"] += fraction;
      recorder->record(report);
      if (ranks.is_root())
        progress.update(state.time, std::llround(state.memory["steps"]), Timings::now() - loop_start);

      const std::vector<double> urges =
          ranks.max({1. * StopSignal::received(), Timings::now() - last_checkpoint});
      const bool is_overdue =
          output.checkpoint_wall_interval > 0 && urges[1] > output.checkpoint_wall_interval;
      if (report.plan.checkpoint || is_overdue || urges[0] > 0)
        checkpoint();
      if (urges[0] > 0 && !report.plan.last) {
        progress.end_line();
        log(text("Stopped by ", StopSignal::name(static_cast<int>(urges[0])), " at ", state.time,
                 " s. To continue, add --resume and give this folder to --output."));
        return false;
      }
    }
    return true;
  }

  void summarize(const std::vector<ErrorNorms> &errors)
  {
    count_wall_time();
    summarize_run(model, errors, path, log);
  }

private:
  std::filesystem::path claim_folder(const CommandLine &command)
  {
    using Mode = RunFolder::Mode;
    ranks.on_root([&] {
      folder.emplace(RunFolder::Request{command.file, configuration.parameters.as_prm(), command.output,
                                        command.resume      ? Mode::resume
                                        : command.overwrite ? Mode::overwrite
                                                            : Mode::fresh});
    });
    return ranks.first_text(folder ? folder->path().string() : "");
  }

  void count_wall_time()
  {
    const double now = Timings::now();
    model.state.memory["wall seconds"] += now - std::exchange(clock, now);
  }

  void checkpoint()
  {
    const Timings::Scope scope(model.timings, "checkpoints");
    count_wall_time();
    recorder->sync();
    save_checkpoint(model, store);
    last_checkpoint = Timings::now();
  }

  Model &model;
  const Configuration &configuration;
  Communicator ranks;
  Log log;
  double clock; ///< Up to when the wall time is counted.
  double last_checkpoint = Timings::now();
  StopSignal signals;
  std::optional<RunFolder> folder; ///< On the first rank.
  std::filesystem::path path;
  CheckpointStore store;
  std::optional<Recorder> recorder;
};

Assignments read_assignments(const CommandLine &command)
{
  Assignments assignments = command.file.empty() ? Assignments() : read_parameter_file(command.file);
  const Assignments overrides = read_overrides(command.overrides);
  assignments.insert(assignments.end(), overrides.begin(), overrides.end());
  return assignments;
}
} // namespace

bool run_experiment(const CommandLine &command, const Communicator &ranks)
{
  const double start_clock = Timings::now();
  const Log log = [is_root = ranks.is_root()](const std::string &line) {
    if (is_root)
      std::cout << line << std::endl;
  };
  std::optional<Configuration> configuration;
  ranks.fail_together([&] { configuration.emplace(read_assignments(command)); });
  if (command.action != CommandLine::Action::run && command.action != CommandLine::Action::check) {
    const Parameters &parameters = configuration->parameters;
    if (ranks.is_root())
      std::cout << (command.action == CommandLine::Action::print_parameters ? parameters.as_prm()
                                                                            : parameters.as_markdown());
    return true;
  }

  Model model(*configuration, ranks, log);
  StationSeries stations(model); // Refuses a misplaced station before anything is written.
  std::optional<ReferenceSolution> reference;
  ranks.fail_together([&] {
    if (!configuration->output.reference_file.empty())
      reference.emplace(configuration->output.reference_file, configuration->time.end);
  });
  if (command.action == CommandLine::Action::check) {
    describe_run(model, log);
    log("The parameters and input files are valid.");
    return true;
  }

  model.timings.add("set-up", Timings::now() - start_clock);
  Run run(model, stations, command, log, start_clock);
  const bool finished = run.step_to_end();
  run.summarize(reference && finished ? reference->measure_errors(
                                            model.products(), *configuration->problem<ShallowWaterProblem>())
                                      : measure_errors(model.products(), [&](const Vector3 &point) {
                                          return model.exact_values(point);
                                        }));
  return finished;
}
} // namespace bora::internal
