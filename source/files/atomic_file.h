#pragma once

#include <filesystem>
#include <string_view>

namespace bora::internal
{
constexpr std::string_view draft_extension = ".tmp";

/// Where a file is written until it is whole.
std::filesystem::path draft_of(const std::filesystem::path &path);

/// Forces the draft of @p path to the disk and gives it its final name.
void publish_draft(const std::filesystem::path &path);

/// Whatever happens meanwhile, @p path holds either all of its old contents or all of the new.
void write_atomically(const std::filesystem::path &path, std::string_view contents);
} // namespace bora::internal
