#pragma once

#include "parameters/assignments.h"
#include "process/communicator.h"

namespace bora::internal
{
/// The settings of @p file, unless that is "", followed by the @p overrides. All ranks get those of the
/// first: only it can read standard input, and a file may differ among machines or change meanwhile.
/// Collective.
Assignments read_common_assignments(const std::string &file, const Assignments &overrides,
                                    const Communicator &ranks);

/// The first rank's @p words. Collective.
std::vector<std::string> common_words(const std::vector<std::string> &words, const Communicator &ranks);
} // namespace bora::internal
