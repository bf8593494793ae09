#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bora::internal
{
/// @p words with every @p from replaced by @p to.
std::string replaced(std::string words, std::string_view from, std::string_view to);

/// The @p parts, with @p separator between them.
std::string joined(const std::vector<std::string> &parts, std::string_view separator);

/// The parts of @p words between the separators, empty ones included.
std::vector<std::string> split(std::string_view words, char separator);

/// Whether @p word is in @p list, which has blanks between its words.
bool is_among(const std::string &word, std::string_view list);

/// @p words without blanks at either end. Tabs and no-break spaces are blanks too.
std::string trimmed(std::string_view words);

/// @p words with the ASCII letters in lower case.
std::string lower_case(std::string words);

/// The form in which names and paths are compared: lower case, single spaces, and none beside a '/'.
std::string folded(const std::string &name);

/// How many characters must be added, dropped, changed or swapped to turn one folded name into the other.
int edit_distance(const std::string &first, const std::string &second);

/// The one of @p candidates, which must not be empty, that is spelled most like @p name.
std::string nearest_name(const std::string &name, const std::vector<std::string> &candidates);

/// @p words as one argument of a command that a message recommends.
std::string shell_word(const std::string &words);

/// The user's @p words in quotes, shortened and made printable for a message.
std::string cited(const std::string &words);
} // namespace bora::internal
