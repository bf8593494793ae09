#include "simulation/recorded_run.h"

#include <bora/base/errors.h>

#include "files/run_files.h"
#include "simulation/checkpoints.h"
#include "simulation/reports.h"
#include "text/spelling.h"

#include <fstream>

namespace bora::internal
{
Claim::Claim(const std::string &file, const std::string &output, RunFolder::Mode mode,
             const Configuration &configuration, const Communicator &ranks)
{
  ranks.on_root([&] {
    if (std::error_code absent; std::filesystem::equivalent(output, configuration.boundary.parent, absent))
      throw InputError("A region cannot run in the folder of its Boundary/Parent. Choose another --output.");
    folder.emplace(RunFolder::Request{file, configuration.parameters.as_prm(), output, mode});
  });
  path = ranks.first_text(folder ? folder->path().string() : "");
}

Settings defaults_to_resume(const std::string &file, const std::string &output, const Communicator &ranks)
{
  std::string folder;
  ranks.on_root([&] { folder = RunFolder::to_resume({file, "", output}).string(); });
  return former_defaults({ranks.first_text(folder), ranks});
}

Log collecting_log(const Communicator &ranks, Log print, std::vector<std::string> &warnings)
{
  return [&warnings, print = std::move(print), is_root = ranks.is_root()](const std::string &lines) {
    if (!is_root)
      return;
    print(lines);
    constexpr std::string_view mark = "Warning: ";
    for (const std::string &line : split(lines, '\n'))
      if (line.rfind(mark, 0) == 0)
        warnings.push_back(line.substr(mark.size()));
  };
}

RecordedRun::RecordedRun(Model &model, const Claim &claim, bool resumes, Log log, double start_clock)
    : model(model), ranks(model.space.communicator()), log(std::move(log)), clock(start_clock),
      path(claim.path), store(path, ranks)
{
  if (resumes)
    load_checkpoint(model, store, this->log);
  describe_run(model, this->log);
  recorder.emplace(model, path, resumes);
  ranks.on_root([&] {
    std::filesystem::remove(path / run_files::summary); // It would describe an earlier end.
    claim.folder->write_parameters();
    if (model.configuration.output.vtu || recorder->n_solutions() > 0)
      claim.folder->prepare_solutions(recorder->n_solutions());
    // contrib/run asks where to find the results.
    if (const char *note = std::getenv("BORA_FOLDER_FILE"))
      std::ofstream(note) << path.string();
  });
  this->log("Results: " + path.string());
  if (!resumes) {
    StepReport start;
    start.plan.output = true;
    start.plan.nesting = model.configuration.schedule().nesting_interval > 0;
    recorder->record(start);
    checkpoint();
  }
}

StepReport RecordedRun::step(const Schedule &schedule)
{
  const double step_start = Timings::now();
  const double fraction = model.unknowns().second;
  StepReport report = model.advance(schedule);
  model.memory()["stepping seconds"] += Timings::now() - step_start;
  model.memory()["unknowns fractions"] += fraction;
  recorder->record(report);

  const double wall_interval = model.configuration.output.checkpoint_wall_interval;
  if (report.plan.checkpoint ||
      (wall_interval > 0 && ranks.max(Timings::now() - last_checkpoint) > wall_interval))
    checkpoint();
  return report;
}

void RecordedRun::checkpoint()
{
  const std::pair present(model.time(), model.n_edits);
  if (saved_state == present)
    return;
  const Timings::Scope scope(model.timings, "checkpoints");
  count_wall_time();
  recorder->sync();
  save_checkpoint(model, store);
  saved_state = present;
  last_checkpoint = Timings::now();
}

void RecordedRun::summarize(const std::vector<std::string> &warnings)
{
  const std::vector<ErrorNorms> errors = model.errors();
  count_wall_time();
  summarize_run(model, errors, warnings, path, log);
}

void RecordedRun::count_wall_time()
{
  const double now = Timings::now();
  model.memory()["wall seconds"] += now - std::exchange(clock, now);
}
} // namespace bora::internal
