#include "parameters/formula.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace bora::internal
{
namespace
{
constexpr std::size_t longest_formula = 4000;

bool is_word_character(char c)
{
  return std::isalnum(static_cast<unsigned char>(c)) || c == '_' || c == '.';
}

/// Turns `SIN (x)`, `1d-3` and `x**2` into muParser's spelling. The length stays, so positions still hold.
std::string respelled(const std::string &expression, const std::vector<std::string> &variables)
{
  std::string result = replaced(replaced(expression, "**", "^ "), "\t", " ");
  for (auto end = result.begin(); end != result.end();) {
    const auto start = std::find_if(end, result.end(), is_word_character);
    end = std::find_if_not(start, result.end(), is_word_character);
    std::string word(start, end);
    if (word.empty() || std::find(variables.begin(), variables.end(), word) != variables.end())
      continue;
    word = lower_case(word);
    if (word[0] == '.' || std::isdigit(static_cast<unsigned char>(word[0])))
      std::replace(word.begin(), word.end(), 'd', 'e');
    std::copy(word.begin(), word.end(), start);
    const auto next = std::find_if(end, result.end(), [](char c) { return c != ' '; });
    if (next != result.end() && *next == '(')
      std::iter_swap(end, next);
  }
  return result;
}

/// muParser would take `if(x = 0, ...)` for an assignment to x.
bool has_assignment(std::string expression)
{
  for (const char *comparison : {"==", "<=", ">=", "!="})
    expression = replaced(expression, comparison, " ");
  return expression.find('=') != std::string::npos;
}

void define_functions(mu::Parser &parser)
{
  parser.DefineConst("pi", std::acos(-1.));
  parser.DefineFun(
      "if", +[](double condition, double a, double b) { return condition != 0 ? a : b; });
  parser.DefineFun(
      "pow", +[](double a, double b) { return std::pow(a, b); });
  parser.DefineFun(
      "mod", +[](double a, double b) { return a - b * std::floor(a / b); });
  parser.DefineFun(
      "floor", +[](double a) { return std::floor(a); });
  parser.DefineFun(
      "ceil", +[](double a) { return std::ceil(a); });
  parser.DefineFun(
      "erf", +[](double a) { return std::erf(a); });
  parser.DefineFun(
      "log", +[](double a) { return std::log(a); }); // Its base differs among muParser's versions.
}
} // namespace

struct Formula::Parser
{
  mu::Parser engine;
  std::vector<std::string> variables;
  std::vector<double> values; ///< The engine points to these.
  std::string subject;        ///< How messages begin.
};

Formula::Formula(const std::string &expression, const std::vector<std::string> &variables,
                 const std::string &parameter)
    : parser(std::make_shared<Parser>())
{
  parser->variables = variables;
  parser->values.resize(variables.size());
  parser->subject = text(parameter, ": The formula ", cited(expression));
  if (trimmed(expression).empty())
    throw InputError(text(parameter, ": The formula is empty. Write one, such as 0."));
  if (expression.size() > longest_formula)
    throw InputError(text(parser->subject, " has ", expression.size(), " characters. Shorten it to ",
                          longest_formula, " at most."));
  if (has_assignment(expression))
    throw InputError(
        text(parser->subject, " has a single '='. Write only the right-hand side, and '==' to compare."));
  try {
    define_functions(parser->engine);
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser->engine.DefineVar(variables[i], &parser->values[i]);
    parser->engine.SetExpr(respelled(expression, variables));
    parser->engine.Eval(); // muParser reads a formula when it first evaluates it.
  } catch (const mu::ParserError &error) {
    const auto position = static_cast<std::size_t>(error.GetPos());
    std::string cause = error.GetMsg();
    for (const char *tail : {" found at ", " at position", " at expression position"})
      cause = cause.substr(0, cause.find(tail));
    throw InputError(text(parser->subject, " cannot be read",
                          position < expression.size() ? text(" at character ", position + 1) : "", ": ",
                          cause, ". It may use ", joined(variables, ", "), variables.empty() ? "" : ", ",
                          "pi, and functions such as sin, exp, sqrt, min and if."));
  }
  if (parser->engine.GetNumResults() != 1)
    throw InputError(text(parser->subject,
                          " has a comma outside a function's arguments. Write a decimal point "
                          "in place of a decimal comma."));
}

double Formula::operator()(std::initializer_list<double> values) const
{
  if (values.size() != parser->values.size())
    throw std::logic_error(text(parser->subject, " takes ", parser->values.size(), " values."));
  std::copy(values.begin(), values.end(), parser->values.begin());
  const double result = parser->engine.Eval();
  if (std::isfinite(result))
    return result;
  std::string place;
  for (std::size_t i = 0; i < values.size(); ++i)
    place += text(i == 0 ? " at " : ", ", parser->variables[i], " = ", parser->values[i]);
  throw InputError(text(parser->subject, " is not finite", place,
                        ". Guard divisions, roots and logarithms with if(condition, a, b)."));
}
} // namespace bora::internal
