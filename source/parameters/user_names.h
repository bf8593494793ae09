#pragma once

#include "parameters/assignments.h"

namespace bora::internal
{
/// For a top-level @p section whose parameters the user names: each name once, as first spelled.
std::vector<std::string> names_set_in(const std::string &section, const Assignments &assignments);
} // namespace bora::internal
