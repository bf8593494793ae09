#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

namespace bora::internal
{
/// A formula typed by the user, in muParser's syntax with the constant `pi`.
class Formula
{
public:
  /// Throws InputError, naming @p parameter (such as "Case/Expression/Orography") and the place of the fault.
  Formula(const std::string &expression, const std::vector<std::string> &variables,
          const std::string &parameter);

  /// The value, with the variables in the constructor's order. Throws InputError if it is not finite.
  double operator()(std::initializer_list<double> values) const;

  /// The same for as many @p values as there are variables, but the result need not be finite.
  double unchecked(const double *values) const;

  bool uses(const std::string &variable) const;
  const std::vector<std::string> &used_variables() const;

  /// In muParser's spelling.
  const std::string &expression() const;

private:
  struct Parser;
  std::shared_ptr<Parser> parser;
};
} // namespace bora::internal
