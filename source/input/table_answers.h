#pragma once

#include <nlohmann/json.hpp>

#include <string>
#include <vector>

/// @file
/// What bora-read answers about tables of reports, and about the dates and units in them. Faults are
/// InputErrors.

namespace bora::internal
{
/// Whether a @p path is that of a file of text, other than a web page or a link to the data.
bool is_table_file(const std::string &path);

/// The `headings` of a table and the `lines` of its rows; and, in the order of the request, the columns
/// whose indices it lists as `words` and as `numbers`. A missing number is null. Those columns that are also
/// among the `fractions` cannot have separators of thousands.
nlohmann::json read_columns(const std::string &path, const nlohmann::json &wish);

/// For each of the @p dates its `seconds` since 1970 and whether it `has_hour`; or null if it is no date.
nlohmann::json read_dates(const std::vector<std::string> &dates);

/// The factor and the offset that take values between two units, or null.
nlohmann::json conversion_between(const std::string &from, const std::string &to);
} // namespace bora::internal
