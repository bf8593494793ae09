#pragma once

#include "process/communicator.h"
#include "simulation/configuration.h"

namespace bora::internal
{
/// Throws InputError if the run would not fit in the memory of the machines that its ranks share. Collective.
void require_memory(const Configuration &configuration, const Communicator &ranks);
} // namespace bora::internal
