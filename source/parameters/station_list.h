#pragma once

#include "parameters/assignments.h"

namespace bora::internal
{
/// A table (see Table) of names and places as settings, with paths that start inside the section `Stations`.
/// @p content is decoded text. Throws InputError.
Assignments read_station_list(const std::string &content, const Origin &origin);
} // namespace bora::internal
