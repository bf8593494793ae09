#pragma once

#include <filesystem>

namespace bora::internal
{
/// Where Bora's library lies: the build tree, or an installation's lib/. Empty if that cannot be found.
std::filesystem::path library_folder();

/// The path of one of the Python tools, such as "bora-plot".
std::filesystem::path tool_path(const std::string &name);
} // namespace bora::internal
