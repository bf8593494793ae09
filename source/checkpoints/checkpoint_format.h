#pragma once

#include "checkpoints/checkpoint_store.h"

#include <string_view>

/// The bytes of a checkpoint's files.
namespace bora::internal::checkpoint_format
{
std::string encode_manifest(const Checkpoint &checkpoint);

/// A newer format is an InputError, damage a std::runtime_error. Both name @p path.
Checkpoint decode_manifest(const std::string &bytes, const std::filesystem::path &path);

void append_cell(const CellRecord &cell, std::string &bytes);

/// Removes the first cell from @p bytes.
CellRecord take_cell(std::string_view &bytes);
} // namespace bora::internal::checkpoint_format
