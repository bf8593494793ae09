#pragma once

#include <bora/base/parameters.h>

#include "parameters/assignments.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bora
{
namespace internal
{
class ParameterStore;
}

/**
 * All parameters of an experiment. Declare them through section(), call set_defaults() with the case's
 * defaults, then apply() the user's assignments. A bound variable must live until its last assignment.
 *
 * Paths such as "Time/Step" may have any letter case. Asking about one that is not declared throws
 * std::logic_error.
 */
class Parameters
{
public:
  Parameters();
  ~Parameters();
  Parameters(const Parameters &) = delete;            ///< Sections point to this object.
  Parameters &operator=(const Parameters &) = delete; ///< Sections point to this object.

  /// The subsection at @p path, or the top level.
  ParameterSection section(const std::string &path = "");

  /// Changes defaults; what the user has set stays. Relative paths start from resource_folder().
  void set_defaults(const Settings &defaults);

  /// Passes the values to the bound variables. Throws InputError with file, line, cause and remedy.
  void apply(const Assignments &assignments);

  /// Like apply(), but skips unknown names: for the few parameters that decide which others exist.
  void apply_declared(const Assignments &assignments);

  /// Like apply(), for settings in memory.
  void set(const Settings &settings);

  /// Where the user set @p path, if anywhere.
  std::optional<Origin> origin(const std::string &path) const;

  /// The value at @p path, in its standard spelling.
  std::string value(const std::string &path) const;

  /// For messages: "Time/Step = 600 s (run.prm, line 7)", or "Time/Step = 900 s (the default)".
  std::string describe(const std::string &path) const;

  /// The paths that the user set to something other than their default.
  std::vector<std::string> changed_paths() const;

  /// Every parameter as used, in the order of declaration.
  Settings values() const;

  /// Every parameter as used, with descriptions, as a file that gives the same values from any folder.
  std::string as_prm() const;

  /// The reference page in Markdown, with a table for each subsection.
  std::string as_markdown() const;

private:
  friend class ParameterSection;
  std::unique_ptr<internal::ParameterStore> store;
};
} // namespace bora
