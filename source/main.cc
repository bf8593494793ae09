#include <bora/base/errors.h>
#include <bora/base/installation.h>
#include <bora/base/mpi_session.h>
#include <bora/cases/case.h>

#include "parameters/common_assignments.h"
#include "process/stop_signal.h"
#include "simulation/experiment.h"

#include <chrono>
#include <csignal>
#include <iomanip>
#include <iostream>
#include <thread>

namespace
{
using namespace bora;
using internal::CommandLine;
using internal::Communicator;

enum ExitStatus
{
  finished = 0,
  other_failure = 1,
  bad_input = 2,
  numerical_failure = 3
};

#ifdef __ELF__
/// The loader calls this before it initializes the libraries, but only after it has linked them.
[[gnu::used, gnu::section(".preinit_array")]] void (*const first_of_all)() = internal::hold_stop_signals;
#endif

/// What the commands that need no parameters print, or "".
std::string information(CommandLine::Action action)
{
  if (action == CommandLine::Action::help)
    return internal::help_text();
  if (action == CommandLine::Action::version)
    return "bora " + version() + '\n';
  std::string lines;
  if (action == CommandLine::Action::list_cases)
    for (const CaseEntry &entry : registered_cases())
      lines += text(std::left, std::setw(26), entry.name, entry.description, '\n');
  return lines;
}

/// Reports an error once. Most are thrown on all ranks; if the others do not come, they are stopped.
int fail(const Communicator &rendezvous, const std::exception &error, ExitStatus status)
{
  internal::hold_stop_signals();
  const bool is_out_of_memory = std::string(error.what()) == std::bad_alloc().what();
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(rendezvous.get(), &request);
  int all_came = 0;
  // Higher ranks wait longer, so that the lowest one that failed speaks.
  for (int waits = 0; all_came == 0 && waits < 500 + 50 * std::min(rendezvous.rank(), 20); ++waits) {
    MPI_Test(&request, &all_came, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(std::chrono::milliseconds(all_came == 0 ? 10 : 0));
  }
  if (all_came == 0 || rendezvous.is_root())
    std::cerr << "Error: "
              << (is_out_of_memory
                      ? "The memory ran out. Allow the process more (ulimit -v, or the job's request), "
                        "or use fewer cells, a lower degree or more machines."
                      : error.what())
              << std::endl;
  if (all_came == 0)
    MPI_Abort(MPI_COMM_WORLD, status);
  return status;
}

ExitStatus execute(const CommandLine &command, const Communicator &ranks)
{
  const std::string answer = information(command.action);
  if (answer.empty())
    return internal::run_experiment(command, ranks) ? finished : other_failure;
  if (ranks.is_root())
    std::cout << answer;
  return finished;
}
} // namespace

int main(int argc, char **argv)
{
  const MpiSession session(argc, argv);
  std::signal(SIGXFSZ, SIG_IGN); // A limit on file sizes then makes a write fail, as a full disk does.
  const Communicator ranks;
  internal::exit_on_early_stop_signals(ranks.is_root());
  MPI_Comm duplicate = MPI_COMM_NULL;
  MPI_Comm_dup(ranks.get(), &duplicate);
  const Communicator rendezvous(duplicate);
  try {
    const ExitStatus status =
        execute(internal::read_command_line(internal::common_words({argv + 1, argv + argc}, ranks)), ranks);
    internal::hold_stop_signals();
    return status;
  } catch (const InputError &error) {
    return fail(rendezvous, error, bad_input);
  } catch (const NumericalError &error) {
    return fail(rendezvous, error, numerical_failure);
  } catch (const std::exception &error) {
    return fail(rendezvous, error, other_failure);
  }
}
