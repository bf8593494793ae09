#pragma once

#include <string>
#include <vector>

// What muParser does not tell of a formula's text.
namespace bora::internal
{
/// Turns `SIN (x)`, `1d-3` and `x**2` into muParser's spelling. The length stays, so positions still hold.
std::string respelled_formula(const std::string &expression, const std::vector<std::string> &variables);

/// Such as "has a single '='. ...", if muParser would not read @p expression as its author meant it; or "".
std::string misleading_syntax(const std::string &expression);

/// A piece of a formula that is a formula itself.
struct FormulaPart
{
  std::string expression;
  std::string function; ///< Of which it is the only argument, or "".
};

/// The calls and brackets of a valid @p expression, and all that stands between `,`, `?`, `:`, `&&` and `||`.
/// Inner parts come before those that hold them.
std::vector<FormulaPart> formula_parts(const std::string &expression);
} // namespace bora::internal
