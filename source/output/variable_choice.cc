#include "output/variable_choice.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
VariableChoice::VariableChoice(const std::string &list, const std::string &setting,
                               const std::vector<std::string> &known)
{
  std::size_t n_plain = 0;
  for (const std::string &part : split(list, ',')) {
    const std::string word = trimmed(part);
    if (word.empty())
      continue;
    const bool has_sign = word.front() == '+' || word.front() == '-';
    const std::string name = word.substr(has_sign ? 1 : 0);
    const std::string nearest = nearest_name(name, known);
    if (folded(nearest) != folded(name))
      throw InputError(text(setting, ": This run has no variable ", cited(trimmed(name)), ". Did you mean ",
                            nearest, "? It has: ", joined(known, ", "), "."));
    (word.front() == '-' ? removed : added).push_back(nearest);
    n_plain += has_sign ? 0 : 1;
  }
  takes_usual = n_plain == 0;
  if (!takes_usual && n_plain < added.size() + removed.size())
    throw InputError(text(setting,
                          " has names with and without a sign. Either list all variables, or change the ",
                          "usual ones with + and -."));
}

bool VariableChoice::takes(const std::string &name, bool is_usual) const
{
  const auto is_in = [&](const std::vector<std::string> &names) {
    return std::count(names.begin(), names.end(), name) > 0;
  };
  return !is_in(removed) && (is_in(added) || (takes_usual && is_usual));
}
} // namespace bora::internal
