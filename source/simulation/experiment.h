#pragma once

#include "parameters/command_line.h"
#include "process/communicator.h"

namespace bora::internal
{
/// Runs, or only checks, the experiment of a command line. Collective. Returns false if a signal stopped it.
bool run_experiment(const CommandLine &command, const Communicator &ranks);
} // namespace bora::internal
