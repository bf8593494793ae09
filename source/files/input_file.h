#pragma once

#include <cstdint>
#include <string>

namespace bora::internal
{
/// An existing regular file.
struct InputFile
{
  /// Throws InputError if @p name is anything else, or larger than @p largest_size bytes.
  InputFile(const std::string &name, std::uintmax_t largest_size);

  std::string path;    ///< Canonical, so that no library can take it for a URL.
  std::uintmax_t size; ///< In bytes.
};

/// All of a file of text, which may have up to 100 MB. Throws InputError.
std::string read_bytes(const std::string &path);
} // namespace bora::internal
