#pragma once

#include <bora/base/parameters.h>

#include "parameters/formula.h"

#include <optional>

namespace bora::internal
{
/// A parameter that holds a formula.
struct FormulaParameter
{
  const char *name;
  std::string expression;
  std::optional<Formula> formula = {};

  void declare(const ParameterSection &section, const std::string &description)
  {
    section.add(name, expression, description);
  }

  /// Throws InputError, which names the path of the parameter's @p section.
  void parse(const std::string &section, const std::vector<std::string> &variables)
  {
    formula.reset();
    if (!expression.empty())
      formula.emplace(expression, variables, section + "/" + name);
  }

  /// An empty formula is zero.
  double operator()(std::initializer_list<double> values) const { return formula ? (*formula)(values) : 0; }
};
} // namespace bora::internal
