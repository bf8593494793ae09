#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The syntax of one line of a table.
namespace bora::internal
{
/// The separator that stands for any run of blanks and commas.
constexpr char loose_separator = ' ';

/// The finite number in @p cell, with a point or a comma as its decimal mark.
std::optional<double> number_in_cell(const std::string &cell);

/// Whether @p cell is a number, or what programs write for a missing one.
bool stands_for_number(const std::string &cell);

/// Whether @p line begins with a `#` that is no spreadsheet's error, such as `#N/A`.
bool is_comment(std::string_view line);

/// The cells, without quotes, the empty ones at the end, and a comment after the numbers.
std::vector<std::string> cells_of(std::string_view line, char separator);

/// The separator under which most of the @p lines have two or more numbers in the same columns. Blanks
/// would close the gaps of a table that @p has_gaps, so they are then the last resort.
char likeliest_separator(const std::vector<std::string> &lines, bool has_gaps = false);
} // namespace bora::internal
