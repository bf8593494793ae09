#pragma once

#include <string>
#include <vector>

namespace bora::internal
{
/// What `Output/Variables` asks for.
class VariableChoice
{
public:
  /// The usual variables.
  VariableChoice() = default;

  /// Throws InputError, which begins with the @p setting, if the @p list has a name that is not @p known.
  VariableChoice(const std::string &list, const std::string &setting, const std::vector<std::string> &known);

  bool takes(const std::string &name, bool is_usual) const;

private:
  bool takes_usual = true;
  std::vector<std::string> added;
  std::vector<std::string> removed;
};
} // namespace bora::internal
