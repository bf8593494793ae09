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
} // namespace bora::internal
