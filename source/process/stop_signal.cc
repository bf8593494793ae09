#include "process/stop_signal.h"

#include <atomic>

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
} // namespace

StopSignal::StopSignal()
{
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
