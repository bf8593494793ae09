#include "simulation/experiment.h"

#include <bora/base/errors.h>

#include "files/run_files.h"
#include "output/progress.h"
#include "parameters/common_assignments.h"
#include "process/stop_signal.h"
#include "simulation/chain.h"
#include "simulation/recorded_run.h"

#include <iostream>

namespace bora::internal
{
namespace
{
RunFolder::Mode mode_of(const CommandLine &command)
{
  using Mode = RunFolder::Mode;
  return command.resume ? Mode::resume : command.overwrite ? Mode::overwrite : Mode::fresh;
}

/// Returns false if a signal stopped the run.
bool step_to_end(RecordedRun &run, const Model &model)
{
  const Communicator &ranks = model.space.communicator();
  const Schedule schedule = model.configuration.schedule();
  Progress progress(std::cout, Progress::standard_output_is_terminal(), model.time(), schedule.end);
  const double loop_start = Timings::now();
  while (model.time() < schedule.end) {
    MPI_Pcontrol(1); // Shows profilers, such as that of bora-benchmark, where a step begins.
    const StepReport report = run.step(schedule);
    if (ranks.is_root())
      progress.update(model.time(), std::llround(model.memory().at("steps")), Timings::now() - loop_start);

    // All ranks must agree on whether to stop.
    if (const auto signal = static_cast<int>(ranks.max(StopSignal::received()));
        signal > 0 && !report.plan.last) {
      run.checkpoint();
      progress.end_line();
      model.log(text("Stopped by ", StopSignal::name(signal), " at ", model.time(),
                     " s. To continue, add --resume and give this folder to --output."));
      return false;
    }
  }
  run.finish();
  return true;
}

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
  const Log log = collecting_log(
      ranks, [](const std::string &lines) { std::cout << lines << std::endl; }, warnings);
  std::optional<Configuration> configuration;
  const Settings former =
      command.resume ? defaults_to_resume(command.file, command.output, ranks) : Settings();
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
    claim.emplace(command.file, command.output, mode_of(command), *configuration, ranks);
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
    claim.emplace(command.file, command.output, mode_of(command), *configuration, ranks);
  const StopSignal signals;
  RecordedRun run(*model, *claim, command.resume, log, start_clock);
  const bool finished = step_to_end(run, *model);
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
