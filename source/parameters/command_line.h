#pragma once

#include <string>
#include <vector>

namespace bora::internal
{
/// What the arguments of `bora` ask for.
struct CommandLine
{
  enum class Action
  {
    run,
    check,
    help,
    version,
    list_cases,
    print_parameters,
    print_parameters_as_markdown
  };

  Action action = Action::run;
  std::string file;                   ///< Never empty for `run` and `check`.
  std::vector<std::string> overrides; ///< The arguments of `--set`, for read_overrides().
  std::string output;                 ///< Empty for a numbered folder.
  std::string picture;                ///< Where `check` draws the domain, if anywhere.
  bool overwrite = false;
  bool resume = false;
};

/// Reads the arguments after the program's name. Throws InputError on bad usage.
CommandLine read_command_line(const std::vector<std::string> &arguments);

/// The text of `bora --help`.
std::string help_text();
} // namespace bora::internal
