#pragma once

#include <string>

namespace bora::internal
{
/**
 * The text of a file with "\n" for line ends and no byte-order mark. UTF-16 and UTF-32 become UTF-8; the
 * bytes of other encodings pass unchanged. Throws InputError, naming @p file, if @p bytes are not text.
 */
std::string decoded_text(const std::string &bytes, const std::string &file);

/// Whether @p bytes are well-formed UTF-8.
bool is_utf8(const std::string &bytes);
} // namespace bora::internal
