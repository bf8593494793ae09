#pragma once

#include "parameters/assignments.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bora::internal
{
/// A declared parameter.
struct ParameterEntry
{
  /// Checks the user's words, passes the value to its variable, and returns it in its standard spelling.
  using Reader = std::function<std::string(const std::string &words, const std::string &folder)>;

  std::vector<std::string> sections;
  std::string name;
  std::string default_value;
  std::string allowed; ///< Such as "a number above 0".
  std::string description;
  Reader read;
  std::optional<Origin> origin = std::nullopt; ///< Of the user's setting, if there is one.

  std::string path() const;
};

/// The declared parameters. Their values live in a deal.II ParameterHandler, which only this class sees.
class ParameterStore
{
public:
  ParameterStore();
  ~ParameterStore();

  /// Throws std::logic_error if the path is taken, or the default is not an allowed value.
  void declare(ParameterEntry entry);

  /// Calls @p use with the handler inside @p sections, and adopts the entries that it declares.
  void with_handler(const std::vector<std::string> &sections,
                    const std::function<void(dealii::ParameterHandler &)> &use);

  /// The entry at @p path, in any letter case, or null.
  ParameterEntry *find(const std::string &path);

  /// Throws InputError with the cause and the remedy; the caller adds the place.
  void set(const ParameterEntry &entry, const std::string &words, const std::string &folder);

  std::string value(const ParameterEntry &entry) const;

  /// In the order of declaration.
  const std::vector<ParameterEntry> &entries() const { return declared; }

private:
  void adopt(ParameterEntry entry);

  std::unique_ptr<dealii::ParameterHandler> handler;
  std::vector<ParameterEntry> declared;
  std::map<std::string, std::size_t> index_of_path; ///< By the folded paths of the entries and their aliases.
};
} // namespace bora::internal
