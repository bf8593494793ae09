#include "simulation/embedded_run.h"

#include <bora/base/errors.h>

#include "parameters/common_assignments.h"

namespace bora::internal
{
EmbeddedRun::PrivateCommunicator::PrivateCommunicator(MPI_Comm original)
{
  int is_initialized = 0;
  MPI_Initialized(&is_initialized);
  if (is_initialized == 0)
    throw std::logic_error("Make a bora::MpiSession before the first bora::Simulation.");
  MPI_Comm_dup(original, &handle);
}

EmbeddedRun::EmbeddedRun(const Request &request)
    : communicator(request.communicator), has_output(!request.output.empty())
{
  const double start_clock = Timings::now();
  const Communicator ranks(communicator.handle);
  const Log log = collecting_log(ranks, request.print, warnings);
  const bool resumes = request.mode == RunFolder::Mode::resume;
  const Assignments assignments =
      read_common_assignments(request.parameter_file, to_assignments(request.settings), ranks);
  const Settings former =
      resumes ? defaults_to_resume(request.parameter_file, request.output, ranks) : Settings();
  ranks.fail_together([&] { configuration.emplace(assignments, former); });
  made_model = make_model(*configuration, ranks, log);
  if (request.brings_physics && model().vertical() == nullptr)
    throw InputError(
        "Physics needs a case in three dimensions. Choose another Case/Name, or give no schemes.");
  if (!has_output)
    return;
  model().prepare_output();
  model().timings.add("set-up", Timings::now() - start_clock);
  claim.emplace(request.parameter_file, request.output, request.mode, *configuration, ranks);
  results.emplace(model(), *claim, resumes, log, start_clock);
  finish_if_at_end();
}

void EmbeddedRun::require_reachable(double target) const
{
  if (!std::isfinite(target) || target < model().time())
    throw std::invalid_argument(text("Cannot advance from ", model().time(), " s to ", target, " s."));
  if (has_output && target > end_time())
    throw std::invalid_argument(text("A run that writes results ends at Time/End, ", end_time(),
                                     " s. Raise that to reach ", target, " s."));
  if (has_output && !results && target > model().time())
    throw std::invalid_argument("The run's results are closed. To go on, resume them in a new simulation.");
}

void EmbeddedRun::step_toward(double target)
{
  Schedule schedule = configuration->schedule();
  schedule.is_pause = target != schedule.end;
  schedule.end = target;
  if (results)
    results->step(schedule);
  else
    model().advance(schedule);
  finish_if_at_end();
}

void EmbeddedRun::finish_if_at_end()
{
  if (!results || model().time() < end_time())
    return;
  results->finish();
  results->summarize(warnings);
  results.reset();
  claim.reset();
}

void EmbeddedRun::close()
{
  pause(true);
  results.reset();
  claim.reset();
}

void EmbeddedRun::pause(bool may_end)
{
  if (results && may_end)
    results->checkpoint();
  else if (results)
    results->sync();
}
} // namespace bora::internal
