#pragma once

#include <bora/base/parameters.h>

#include <string>
#include <vector>

namespace bora
{
/// Where a setting was made.
struct Origin
{
  std::string source; ///< A file's name, or a word such as "--set".
  int line = 0;       ///< Counted from 1; 0 outside a file.
  std::string folder; ///< The absolute path from which relative paths start.

  /// Such as "run.prm, line 7".
  std::string describe() const;
};

/// One setting as the user wrote it, not yet checked against the declared parameters.
struct Assignment
{
  std::string path;                ///< Such as "Time/Step", in the user's spelling.
  std::string value;               ///< Without quotes and comment.
  Origin origin;                   ///< Of the `set` statement.
  std::vector<Origin> subsections; ///< Of the `subsection` statements around it, the outermost first.
  std::string coordinates = {};    ///< For a row of a table of stations: such as "x, z", if it has headings.
};

/// Settings in the order of reading; a later one overrides an earlier one.
using Assignments = std::vector<Assignment>;

/// Reads a `.prm`, JSON or XML file with the files it includes, of which those in the subsection `Stations`
/// may be tables. Throws InputError on a fault of syntax.
Assignments read_parameter_file(const std::string &file);

/// Reads @p content as if it were a file called @p name in the working directory.
Assignments read_parameter_text(const std::string &content, const std::string &name = "parameter text");

/// Reads arguments of `--set`, such as "Time/Step=600 s". Paths start from the working directory.
Assignments read_overrides(const std::vector<std::string> &overrides);

/// Takes the values as they are. Paths start from the working directory.
Assignments to_assignments(const Settings &settings, const std::string &source = "settings");
} // namespace bora
