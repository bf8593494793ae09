#pragma once

#include <string>

namespace bora
{
/// Bora's version, such as "1.2.0".
std::string version();

/// The folder that holds `data/` and `parameter_files/`.
std::string resource_folder();
} // namespace bora
