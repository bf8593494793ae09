#include "parameters/formula.h"

#include <bora/base/errors.h>
#include <bora/numerics/place.h>

#include "parameters/formula_syntax.h"
#include "text/spelling.h"

#include <muParser.h>

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
constexpr std::size_t longest_formula = 4000;

constexpr double degree = radians_per_degree;

/// Along a great circle, in degrees as the four arguments are.
double arc_distance(double lon, double lat, double other_lon, double other_lat)
{
  const Vector3 a = Place{lon * degree, lat * degree}.up();
  const Vector3 b = Place{other_lon * degree, other_lat * degree}.up();
  return std::atan2(norm(cross(a, b)), dot(a, b)) / degree;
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
  parser.DefineFun(
      "sind", +[](double a) { return std::sin(a * degree); });
  parser.DefineFun(
      "cosd", +[](double a) { return std::cos(a * degree); });
  parser.DefineFun(
      "tand", +[](double a) { return std::tan(a * degree); });
  parser.DefineFun(
      "wrap", +[](double a) { return a - 360 * std::floor((a + 180) / 360); });
  parser.DefineFun("distance", arc_distance);
}
} // namespace

struct Formula::Parser
{
  mu::Parser engine;
  std::string expression; ///< In muParser's spelling.
  std::vector<std::string> variables;
  std::vector<std::string> used;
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
  parser->expression = respelled_formula(expression, variables);
  if (const std::string fault = misleading_syntax(parser->expression); !fault.empty())
    throw InputError(text(parser->subject, ' ', fault));
  try {
    define_functions(parser->engine);
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser->engine.DefineVar(variables[i], &parser->values[i]);
    parser->engine.SetExpr(parser->expression);
    parser->engine.Eval(); // muParser reads a formula when it first evaluates it.
    for (const auto &variable : parser->engine.GetUsedVar())
      parser->used.push_back(variable.first);
    parser->engine.Eval(); // GetUsedVar() has made it forget.
  } catch (const mu::ParserError &error) {
    const auto position = static_cast<std::size_t>(error.GetPos());
    std::string cause = error.GetMsg();
    for (const char *tail : {" found at ", " at position", " at expression position"})
      cause = cause.substr(0, cause.find(tail));
    throw InputError(text(parser->subject, " cannot be read",
                          position < expression.size() ? text(" at character ", position + 1) : "", ": ",
                          cause, ". It may use ", joined(variables, ", "), variables.empty() ? "" : ", ",
                          "pi, '&&', '||', and functions such as sin, exp, sqrt, min and if."));
  }
  if (parser->engine.GetNumResults() != 1)
    throw InputError(text(parser->subject,
                          " has a comma outside a function's arguments. Write a decimal point "
                          "in place of a decimal comma."));
}

bool Formula::uses(const std::string &variable) const
{
  return std::find(parser->used.begin(), parser->used.end(), variable) != parser->used.end();
}

const std::vector<std::string> &Formula::used_variables() const
{
  return parser->used;
}

const std::string &Formula::expression() const
{
  return parser->expression;
}

double Formula::unchecked(const double *values) const
{
  std::copy_n(values, parser->values.size(), parser->values.begin());
  return parser->engine.Eval();
}

double Formula::operator()(std::initializer_list<double> values) const
{
  if (values.size() != parser->values.size())
    throw std::logic_error(text(parser->subject, " takes ", parser->values.size(), " values."));
  const double result = unchecked(values.begin());
  if (std::isfinite(result))
    return result;
  std::string place;
  for (std::size_t i = 0; i < values.size(); ++i)
    place += text(i == 0 ? " at " : ", ", parser->variables[i], " = ", parser->values[i]);
  throw InputError(text(parser->subject, " is not finite", place,
                        ". Guard divisions, roots and logarithms with if(condition, a, b)."));
}
} // namespace bora::internal
