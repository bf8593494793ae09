#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bora::internal
{
/// CRC-32.
std::uint32_t checksum(std::string_view bytes);

/// @p contents, followed by a comment line with its checksum.
std::string sealed(const std::string &contents);

/// What was given to sealed(), or nothing if @p file has been changed since.
std::optional<std::string> unsealed(const std::string &file);
} // namespace bora::internal
