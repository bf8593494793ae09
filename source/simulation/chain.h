#pragma once

#include "simulation/model.h"

/// @file
/// A *chain* is a region whose Boundary/Parent is a parameter file, which may name such a parent in turn.

namespace bora::internal
{
/// The settings of a chained @p child's parent. It runs as long as the child needs, and stores its state
/// every hour unless it says otherwise. Collective.
Assignments parent_assignments(const Configuration &child, const Communicator &ranks);

/// Checks all runs of a chain, or a single one, as far as that can be done before any has run, and logs what
/// they are. Draws their domains into a @p picture, unless that is "". Collective. Throws InputError.
void check_chain(const Assignments &assignments, const Settings &former_defaults, const std::string &picture,
                 const Communicator &ranks, const Log &log);
} // namespace bora::internal
