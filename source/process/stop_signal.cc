#include "process/stop_signal.h"

#include <unistd.h>

#include <atomic>
#include <string_view>

namespace bora::internal
{
namespace
{
struct Signal
{
  int number;
  const char *name;
};
constexpr std::array<Signal, 3> signals{{{SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGUSR1, "SIGUSR1"}}};

std::atomic<int> latest_signal{0};
static_assert(std::atomic<int>::is_always_lock_free, "A signal handler must not take a lock.");

std::atomic<bool> has_run_begun{false};
std::atomic<bool> speaks_of_early_stop{false};

void stop_early(int /*signal*/)
{
  if (has_run_begun)
    return;
  constexpr std::string_view message = "Stopped by a signal during set-up. Nothing was written.\n";
  [[maybe_unused]] const auto written =
      write(STDERR_FILENO, message.data(), speaks_of_early_stop ? message.size() : 0);
  _exit(1);
}

sigset_t stop_signal_set()
{
  sigset_t set;
  sigemptyset(&set);
  for (const Signal &signal : signals)
    sigaddset(&set, signal.number);
  return set;
}
} // namespace

void hold_stop_signals()
{
  const sigset_t set = stop_signal_set();
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
}

void exit_on_early_stop_signals(bool speaks)
{
  speaks_of_early_stop = speaks;
  struct sigaction action = {};
  action.sa_handler = stop_early;
  action.sa_mask = stop_signal_set();
  action.sa_flags = SA_RESTART;
  for (const Signal &signal : signals)
    sigaction(signal.number, &action, nullptr);
  pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, nullptr);
}

StopSignal::StopSignal()
{
  has_run_begun = true;
  latest_signal = 0;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    struct sigaction action = {};
    action.sa_handler = [](int signal) { latest_signal = signal; };
    sigemptyset(&action.sa_mask);
    // A second SIGTERM is no sign of impatience: the batch system and mpirun may each send one.
    action.sa_flags = static_cast<int>(SA_RESTART | (signals[i].number == SIGINT ? SA_RESETHAND : 0));
    sigaction(signals[i].number, &action, &earlier_actions[i]);
  }
}

StopSignal::~StopSignal()
{
  for (std::size_t i = 0; i < signals.size(); ++i)
    sigaction(signals[i].number, &earlier_actions[i], nullptr);
}

int StopSignal::received()
{
  return latest_signal;
}

std::string StopSignal::name(int signal)
{
  for (const Signal &known : signals)
    if (known.number == signal)
      return known.name;
  return "signal " + std::to_string(signal);
}
} // namespace bora::internal
