#pragma once

#include <array>
#include <csignal>
#include <string>

namespace bora::internal
{
/// While it lives, SIGTERM, SIGINT and SIGUSR1 only ask the run to stop, so that it can write a checkpoint.
/// A second SIGINT ends the process at once. A signal may reach only some ranks: reduce received() over all.
class StopSignal
{
public:
  StopSignal();
  ~StopSignal();
  StopSignal(const StopSignal &) = delete;
  StopSignal &operator=(const StopSignal &) = delete;

  /// The number of the latest signal since construction, or 0.
  static int received();

  /// Such as "SIGTERM".
  static std::string name(int signal);

private:
  std::array<struct sigaction, 3> earlier_actions{};
};

/// Makes the three signals wait, while libraries that set handlers of their own start or end.
void hold_stop_signals();

/// Until the first StopSignal is made, the three signals end the program with status 1: nothing is written
/// yet. Afterwards they leave it to end by itself. One rank @p speaks of it.
void exit_on_early_stop_signals(bool speaks);
} // namespace bora::internal
