#pragma once

#include "files/data_paths.h"

#include <filesystem>

namespace bora::internal
{
/**
 * The contents of a compressed @p file or of an archive, but for the members that it @p skips; or else the
 * file itself. They are unpacked once, into a temporary folder that goes when the process ends. Throws
 * InputError.
 */
std::vector<DataPath> unpacked(const DataPath &file, bool (*skips)(const std::filesystem::path &));
} // namespace bora::internal
