#include "simulation/experiment.h"

#include <bora/base/errors.h>

#include "files/run_files.h"
#include "files/run_folder.h"
#include "output/progress.h"
#include "parameters/common_assignments.h"
#include "process/stop_signal.h"
#include "simulation/chain.h"
#include "simulation/checkpoints.h"
#include "simulation/recorder.h"
#include "simulation/reports.h"
#include "text/spelling.h"

#include <fstream>
#include <iostream>

namespace bora::internal
{
namespace
{
/// A run's folder, which the first rank holds.
class Claim
{
public:
  Claim(const CommandLine &command, const Configuration &configuration, const Communicator &ranks)
  {
    using Mode = RunFolder::Mode;
    ranks.on_root([&] {
      if (std::error_code absent;
          std::filesystem::equivalent(command.output, configuration.boundary.parent, absent))
        throw InputError(
            "A region cannot run in the folder of its Boundary/Parent. Choose another --output.");
      folder.emplace(RunFolder::Request{command.file, configuration.parameters.as_prm(), command.output,
                                        command.resume      ? Mode::resume
                                        : command.overwrite ? Mode::overwrite
                                                            : Mode::fresh});
    });
    path = ranks.first_text(folder ? folder->path().string() : "");
  }

  std::optional<RunFolder> folder;
  std::filesystem::path path;
};

/// A model's run in its folder.
class Run
{
public:
  Run(Model &model, const Claim &claim, bool resumes, Log log, double start_clock)
      : model(model), configuration(model.configuration), ranks(model.space.communicator()),
        log(std::move(log)), clock(start_clock), path(claim.path), store(path, ranks)
  {
    if (resumes)
      load_checkpoint(model, store, this->log);
    describe_run(model, this->log);
    recorder.emplace(model, path, resumes);
    ranks.on_root([&] {
      std::filesystem::remove(path / run_files::summary); // It would describe an earlier end.
      claim.folder->write_parameters();
      if (configuration.output.vtu || recorder->n_solutions() > 0)
        claim.folder->prepare_solutions(recorder->n_solutions());
      // contrib/run asks where to find the results.
      if (const char *note = std::getenv("BORA_FOLDER_FILE"))
        std::ofstream(note) << path.string();
    });
    this->log("Results: " + path.string());
    if (!resumes) {
      StepReport start;
      start.plan.output = true;
      start.plan.nesting = configuration.schedule().nesting_interval > 0;
      recorder->record(start);
      checkpoint();
    }
  }

  /// Returns false if a signal stopped it.
  bool step_to_end()
  {
    const OutputParameters &output = configuration.output;
    const Schedule schedule = configuration.schedule();
    Progress progress(std::cout, Progress::standard_output_is_terminal(), model.time(), schedule.end);
    const double loop_start = Timings::now();
    while (model.time() < schedule.end) {
      MPI_Pcontrol(1); // Shows profilers, such as that of bora-benchmark, where a step begins.
      const double step_start = Timings::now();
      const double fraction = model.unknowns().second;
      const StepReport report = model.advance(schedule);
      model.memory()["stepping seconds"] += Timings::now() - step_start;
      model.memory()["unknowns fractions"] += fraction;
      recorder->record(report);
      if (ranks.is_root())
        progress.update(model.time(), std::llround(model.memory()["steps"]), Timings::now() - loop_start);

      // All ranks must agree on whether to stop, and on whether a checkpoint is overdue.
      const std::vector<double> largest =
          ranks.max({1. * StopSignal::received(), Timings::now() - last_checkpoint});
      const auto signal = static_cast<int>(largest[0]);
      const bool is_overdue =
          output.checkpoint_wall_interval > 0 && largest[1] > output.checkpoint_wall_interval;
      if (report.plan.checkpoint || is_overdue || signal > 0)
        checkpoint();
      if (signal > 0 && !report.plan.last) {
        progress.end_line();
        log(text("Stopped by ", StopSignal::name(signal), " at ", model.time(),
                 " s. To continue, add --resume and give this folder to --output."));
        return false;
      }
    }
    recorder->finish();
    return true;
  }

  void summarize(const std::vector<std::string> &warnings)
  {
    const std::vector<ErrorNorms> errors = model.errors();
    count_wall_time();
    summarize_run(model, errors, warnings, path, log);
  }

private:
  void count_wall_time()
  {
    const double now = Timings::now();
    model.memory()["wall seconds"] += now - std::exchange(clock, now);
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
  std::filesystem::path path;
  CheckpointStore store;
  std::optional<Recorder> recorder;
};

/// A chain may have been stopped before this run of it began. It then begins anew, while its parent resumes.
CommandLine as_resumable(CommandLine command, bool is_parent, const Communicator &ranks)
{
  std::string unbegun;
  ranks.on_root([&] {
    const std::filesystem::path folder = RunFolder::to_resume({command.file, "", command.output});
    if (run_files::find_checkpoints(folder).empty() &&
        (is_parent || std::filesystem::is_directory(folder / run_files::parent_folder)))
      unbegun = folder.string();
  });
  if (unbegun = ranks.first_text(unbegun); !unbegun.empty()) {
    command.output = unbegun;
    command.resume = false;
    command.overwrite = true;
  }
  return command;
}

/// @p is_parent tells that it is a part of a chain, which has been checked.
bool run_with(const CommandLine &wish, const Assignments &assignments, bool is_parent,
              const Communicator &ranks)
{
  const CommandLine command = wish.resume ? as_resumable(wish, is_parent, ranks) : wish;
  double start_clock = Timings::now();
  std::vector<std::string> warnings;
  const Log log = [&warnings, is_root = ranks.is_root()](const std::string &lines) {
    if (!is_root)
      return;
    std::cout << lines << std::endl;
    constexpr std::string_view mark = "Warning: ";
    for (const std::string &line : split(lines, '\n'))
      if (line.rfind(mark, 0) == 0)
        warnings.push_back(line.substr(mark.size()));
  };
  std::optional<Configuration> configuration;
  Settings former;
  if (command.resume) {
    std::string folder;
    ranks.on_root([&] { folder = RunFolder::to_resume({command.file, "", command.output}).string(); });
    former = former_defaults({ranks.first_text(folder), ranks});
  }
  ranks.fail_together([&] { configuration.emplace(assignments, former); });
  if (command.action != CommandLine::Action::run && command.action != CommandLine::Action::check) {
    const Parameters &parameters = configuration->parameters;
    if (ranks.is_root())
      std::cout << (command.action == CommandLine::Action::print_parameters ? parameters.as_prm()
                                                                            : parameters.as_markdown());
    return true;
  }

  if (command.action == CommandLine::Action::check) {
    check_chain(assignments, former, command.picture, ranks, log);
    log("The parameters and input files are valid.");
    return true;
  }

  std::optional<Claim> claim;
  if (configuration->boundary.is_chained()) {
    if (!is_parent)
      check_chain(assignments, former, "", ranks, [](const std::string &) {});
    claim.emplace(command, *configuration, ranks);
    CommandLine of_parent = wish;
    of_parent.file = configuration->boundary.parent;
    of_parent.output = configuration->boundary.chained_folder = claim->path / run_files::parent_folder;
    if (!run_with(of_parent, parent_assignments(*configuration, ranks), true, ranks)) {
      log(text("That run is the parent of another. To continue both, resume ", claim->path.string(), "."));
      return false;
    }
    log("");
    start_clock = Timings::now();
  }

  const std::unique_ptr<Model> model = make_model(*configuration, ranks, log);
  model->prepare_output();
  model->timings.add("set-up", Timings::now() - start_clock);
  if (!claim)
    claim.emplace(command, *configuration, ranks);
  Run run(*model, *claim, command.resume, log, start_clock);
  const bool finished = run.step_to_end();
  run.summarize(warnings);
  return finished;
}
} // namespace

bool run_experiment(const CommandLine &command, const Communicator &ranks)
{
  return run_with(command, read_common_assignments(command.file, read_overrides(command.overrides), ranks),
                  false, ranks);
}
} // namespace bora::internal
